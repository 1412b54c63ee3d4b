// Lights one sample pass of a solid from the cells around each pixel, and blends it into the mean. What
// is too small for the occluders or the cells to show is added from the depth image.

layout(std430, binding = 0) readonly restrict buffer Meter { float adaptation; } meter;
#ifdef PANORAMA
layout(binding = 0) uniform sampler2D panorama;
#endif
layout(rgba16f, binding = 0) uniform image2D mean;
layout(r32f, binding = 4) writeonly uniform image2D shown_depths; // with the ground's
layout(rgba32ui, binding = 5) readonly uniform uimage2D guides;
layout(rgba32ui, binding = 6) readonly uniform uimage2D lights;

// On llvmpipe the time of an upsampled frame does more good when it goes to resolution.
#if defined(UPSAMPLED) && LANES == 8
#define QUICK
#endif

const float SHAFTS = 0.05, MAX_DISC = 30.0;

vec3 sky_seen(vec3 direction) {
#ifdef PANORAMA
    vec3 p = to_model_axes(direction);
    return textureLod(panorama, vec2(0.5 + atan(p.x, -p.z) / (2.0 * PI), acos(clamp(p.y, -1.0, 1.0)) / PI), 0.0).rgb;
#else
    return sky_gradient(direction);
#endif
}

vec3 sun_disc(vec3 direction) {
    float radius = max(ENVIRONMENT.sun.w, 0.005);
    float inside = clamp((1.0 - distance(direction, ENVIRONMENT.sun.xyz) / radius) * 12.0, 0.0, 1.0);
    return ENVIRONMENT.sun_color.rgb * (ENVIRONMENT.sun_color.w * inside * min(1.0 / (radius * radius), MAX_DISC));
}

CellLight light_interpolate(ivec2 pixel, Surface surface, vec3 point, float noise) {
    float side = float(pass.cells.count.z), cell_size = 0.5 * side * point.z / pass.lens.z;
    vec2 place = vec2(pixel + pass.corner.xy - pass.cells.first.zw) / side - vec2(pass.cells.first.xy), corner = floor(place);
    CellLight sum = CellLight(vec4(0.0), vec4(0.0));
    float total = 0.0;
#ifdef QUICK // a random one of the two columns, and the history blends them
    for (int i = 0; i < 2; i++) {
        vec2 cell = vec2(floor(place.x + noise), corner.y + float(i)), near = vec2(1.0, 1.001 - abs(place.y - cell.y));
#else
    for (int i = 0; i < 4; i++) {
        vec2 cell = corner + vec2(i & 1, i >> 1), near = 1.001 - abs(place - cell);
#endif
        ivec2 tap = clamp(ivec2(cell), ivec2(0), pass.cells.count.xy - 1);
        Guide guide = guide_unpack(imageLoad(guides, tap));
        float alike = surface.depth < NO_DEPTH ? guide_likeness(guide, pass.lens, point, surface.normal, cell_size) : float(guide.depth >= NO_DEPTH);
        float weight = near.x * near.y * (1e-12 + alike * (guide.material == surface.material || surface.depth >= NO_DEPTH ? 1.0 : 0.05));
        CellLight light = light_unpack(imageLoad(lights, tap));
        sum.diffuse += weight * light.diffuse;
        sum.specular += weight * light.specular;
        total += weight;
    }
    return CellLight(sum.diffuse / total, sum.specular / total);
}

// Choosing among them all is quicker on llvmpipe than a fetch.
Traits traits_choose(int material) {
    vec4 traits = pass.traits[0];
    for (int i = 1; i <= MATERIAL_GROUND; i++)
        traits = material == i ? pass.traits[i] : traits;
    return Traits(traits.x, traits.y, traits.z, traits.w);
}

vec3 surface_radiance(ivec2 pixel, Surface surface, vec3 point, vec3 direction, CellLight light, vec2 noise) {
    Traits traits = traits_choose(surface.material);
    vec3 color = surface.material == MATERIAL_GROUND ? pass.ground.rgb : surface.color;
    vec3 diffuse, specular, sun = ENVIRONMENT.sun.xyz;
    lobes_find(traits, color, -dot(surface.normal, direction), diffuse, specular);
    float cosine = dot(surface.normal, sun);
    bool detailed = pass.reach > 0.0;
    float open = detailed ? 0.1 + 0.9 * sqrt(ambient_visibility(pixel, point, surface.normal, noise)) : 1.0;
    float lit = light.diffuse.a;
#ifndef QUICK
    lit *= detailed && cosine > 0.0 ? key_light_visibility(pixel, point, surface.normal, noise.y) : 1.0;
#endif
    // What a hollow keeps out comes back in its own colour, again and again.
    vec3 hollow = open / (1.0 - pass.interreflection * (1.0 - open) * min(color, 1.0));
    float alpha = max(traits.roughness * traits.roughness + 0.5 * ENVIRONMENT.sun.w, 0.02);
    return hollow * (diffuse * light.diffuse.rgb + specular * light.specular.rgb) + traits.emission * color +
           lit * ENVIRONMENT.sun_color.rgb *
               (diffuse * sun_incidence(traits, cosine) + specular * min(sun_highlight(alpha, surface.normal, -direction, sun), MAX_DISC));
}

// The haze is as bright as the sky is to an eye in the open, and so does not wash out a room. Shafts are
// the sun's light in it, scattered mostly forward; they show as far as the eye has adapted.
vec4 haze_add(vec3 radiance, float distance, vec3 direction, float sunlit_air, float adaptation) {
    bool empty = distance >= NO_DEPTH;
    float thickness = min(ENVIRONMENT.eye.w * max(distance - pass.clearance, 0.0), 40.0);
    float clear = empty ? 0.0 : max(1.02 * exp(-thickness * thickness / (thickness + 2.0)) - 0.02, 0.0);
    float sunk = ENVIRONMENT.eye.z < NO_DEPTH ? min(dot(direction, UP), 0.0) : 0.0;
    vec3 sky = sky_seen(normalize(direction - 0.999 * sunk * UP)) * mix(1.0, 1.0 / adaptation, sqrt(clear));
    sky += empty ? sun_disc(direction) : vec3(0.0);
    vec4 color = vec4(radiance, 1.0) * clear + (pass.shows_sky != 0 ? vec4(sky, 1.0) * (1.0 - clear) : vec4(0.0));
    float phase = 0.8 + 0.5 / (1.4 - dot(direction, ENVIRONMENT.sun.xyz));
    float air = min(12.0 * ENVIRONMENT.eye.w, 4.0) * (1.0 - exp(-min(distance, 3.0)));
    color.rgb += ENVIRONMENT.sun_color.rgb * (SHAFTS * color.a * air * phase * sunlit_air * (1.0 - 1.0 / adaptation) / adaptation);
    return color;
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(mean))))
        return;
    Surface surface = surface_at(pixel);
    bool empty = surface.depth >= NO_DEPTH;
    vec3 point = surface.ray * min(surface.depth, 1e6), direction = normalize(surface.ray - vec3(ENVIRONMENT.eye.xy, 0.0));
    vec2 noise = pixel_noise(pixel + pass.corner.xy, vec2(pass.noise, pass.other_noise));
    CellLight light = light_interpolate(pixel, surface, point, noise.x);
    float adaptation = meter.adaptation;
    vec4 color = haze_add(empty ? vec3(0.0) : surface_radiance(pixel, surface, point, direction, light, noise),
                          empty ? NO_DEPTH : length(point), direction, light.specular.a, adaptation);
    color.rgb = min(color.rgb * (pass.exposure > 0.0 ? pass.exposure * adaptation : 1.0), 6e4);
    if (pass.weight < 1.0) {
        // A device may round half floats toward 0, which would add up over the passes.
        color = mix(imageLoad(mean, pixel), color, pass.weight);
        color = uintBitsToFloat(floatBitsToUint(color) + 0x1000u & 0xffffe000u);
    }
    imageStore(mean, pixel, color);
    imageStore(shown_depths, pixel, vec4(surface.depth));
}
