// Maps density to light, logarithmically. With DIRECT it reads the sums, not an image of densities.

PIXEL_GROUP;
PARAMETERS(SumsTonePass);
layout(binding = 0) uniform sampler2D palette;
layout(rgba16f, binding = 0) writeonly uniform image2D picture;
#ifndef DIRECT
layout(rgba32f, binding = 1) readonly uniform image2D density;
#endif

vec4 density_load(ivec2 pixel) {
#ifdef DIRECT
    return sums_to_density(sums_fetch(pass.sums, pixel), pass.scale.x);
#else
    return imageLoad(density, pixel);
#endif
}

float density_at(ivec2 pixel) {
    return density_load(clamp(pixel, ivec2(0), imageSize(picture) - 1)).x;
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(picture))))
        return;
    vec4 own = density_load(pixel);

    // A logarithm lights a pixel that an edge only grazes almost as fully as a covered one, which
    // brings back the staircase. So the curve is taken at the density of the neighbourhood, and the
    // pixel gets its linear share of that. The cap keeps a bright line from darkening its sides.
    vec4 around = vec4(density_at(pixel + ivec2(1, 0)), density_at(pixel - ivec2(1, 0)),
                       density_at(pixel + ivec2(0, 1)), density_at(pixel - ivec2(0, 1)));
    float brightest = max(max(around.x, around.y), max(around.z, around.w));
    float dimmest = min(min(around.x, around.y), min(around.z, around.w));
    float reference = max(max(own.x, 1e-30), min(0.75 * brightest, 4.0 * (own.x - dimmest) + own.x));
    float exposed = pass.curve.gain * reference;
    float level = (exposed < 1e-3 ? exposed : log(1.0 + exposed)) * pass.curve.normaliser;
    level = max(level, pass.curve.floor);
    float cover = own.x / reference;

    vec3 color = pass.curve.by_density != 0 ? palette_color(palette, level) : own.yzw;
    float opacity = min(level, 1.0);
    opacity *= (1.0 + pass.curve.lift) / (1.0 + pass.curve.lift * opacity);
    if (pass.curve.background_kind == BACKGROUND_LIGHT) {
        // Ink: thin layers must already darken the paper, and thick ones deepen the colour.
        opacity = 1.0 - pow(1.0001 - opacity, 2.2);
        color *= mix(1.0, 0.45, smoothstep(0.4, 1.2, level));
    } else {
        // The densest parts burn toward white.
        color = mix(color, vec3(1.0), 0.5 * smoothstep(0.85, 1.6, level));
    }
    opacity *= cover;
    // Other programs blend a transparent picture in sRGB, not in linear light.
    if (pass.curve.background_kind == BACKGROUND_CLEAR)
        opacity = srgb_encode(vec3(opacity)).x;
    imageStore(picture, pixel, vec4(color, 1.0) * opacity);
}
