// Follows one path of each lobe from the surface of each cell, and looks toward the sun from there and
// from the air before it. With TRACED, paths bounce. Otherwise the light of the first surface that they
// meet is estimated.

layout(binding = 3) uniform samplerBuffer materials;
layout(binding = 4) uniform sampler2D light_map;
layout(rgba32ui, binding = 0) uniform uimage2D lights;
layout(rgba32ui, binding = 1) uniform uimage2D guides; // a draft adds the age of each cell
layout(rgba32ui, binding = 2) readonly uniform uimage2D last_lights;
layout(rgba32ui, binding = 3) readonly uniform uimage2D last_guides;

const float MAX_AGE = 20.0, MAX_SUN_AGE = 1.5, MAX_MIRROR_AGE = 2.0;
const float MAX_AIMED = 0.55; // the part of the paths that are aimed at emitters
const float FILL = 0.3; // of the light in the open, on a surface that a path does not leave again

uint random;
float range_unit; // the distances of pass.range are in this
float margin;     // how far above a surface a ray starts

vec2 random_pair() {
    random = hash(random);
    return vec2(ivec2(random & 0xffffu, random >> 16)) * (1.0 / 65536.0);
}

// Duff and others' frame about a unit vector.
mat3 frame_about(vec3 axis) {
    float side = axis.z >= 0.0 ? 1.0 : -1.0, a = -1.0 / (side + axis.z), b = axis.x * axis.y * a;
    return mat3(1.0 + side * axis.x * axis.x * a, side * b, -side * axis.x, b, side + axis.y * axis.y * a, -axis.y, axis);
}

vec3 cosine_direction(vec3 normal, vec2 uniforms, float widest) {
    vec2 disc = widest * disc_point(uniforms.x, uniforms.y);
    return frame_about(normal) * vec3(disc, sqrt(max(1.0 - dot(disc, disc), 1e-6)));
}

// Mirrors in a random facet. A ray that would go into the surface is turned back, so no light is lost.
vec3 specular_direction(vec3 direction, vec3 normal, float roughness, vec2 uniforms) {
    vec2 slope = roughness * roughness * disc_point(uniforms.x / (1.001 - uniforms.x), uniforms.y);
    vec3 mirrored = reflect(direction, frame_about(normal) * normalize(vec3(slope, 1.0)));
    return dot(mirrored, normal) < 0.0 ? reflect(mirrored, normal) : mirrored;
}

vec3 sky_light(vec3 direction) {
    ivec2 size = textureSize(light_map, 0);
    return sky_gradient(direction) + texelFetch(light_map, min(ivec2(octahedral_place(direction) * vec2(size)), size - 1), 0).rgb;
}

// Deep inside a set no real light would arrive, so far occluders let a part of it through.
float range_transparency(float distance) {
    return pass.range.z * smoothstep(pass.range.x, pass.range.y, distance / range_unit);
}

float range_end() {
    return pass.range.z < 1.0 ? NO_DEPTH : pass.range.y * range_unit;
}

// `lift` is 0 in the air.
float sun_visibility(vec3 point, vec3 lift, vec2 uniforms, bool wanted) {
    vec3 direction = cosine_direction(ENVIRONMENT.sun.xyz, uniforms, ENVIRONMENT.sun.w);
    Ray ray = Ray(point + margin * lift, direction, lift);
    wanted = wanted && (ENVIRONMENT.eye.z >= NO_DEPTH || dot(direction, UP) > 0.0);
    Hit hit = occluders_trace(ray, wanted ? range_end() : 0.0, pass.range.z > 0.0 ? pass.range.x * range_unit : NO_DEPTH);
    return !wanted ? 0.0 : hit.occluder < 0 ? 1.0 : range_transparency(hit.distance);
}

struct Bounce {
    float distance; // NO_DEPTH if the ray reaches the sky
    vec3 normal, color;
    int material;
};

Bounce bounce_find(Ray ray, bool wanted) {
    float ground = ground_distance(ray.origin, ray.direction);
    Hit hit = occluders_trace(ray, wanted ? min(ground, range_end()) : 0.0, 0.0);
    bool met = hit.occluder >= 0;
    hit.occluder = max(hit.occluder, 0);
    uint surface = texelFetch(occluders, hit.occluder * OCCLUDER_TEXELS + 3).z;
    int material = !met ? MATERIAL_GROUND : hit.material > 0 ? hit.material : int(surface >> 24);
    vec4 own = texelFetch(materials, material * MATERIAL_TEXELS);
    vec3 root = unpackUnorm4x8(surface).rgb;
    return Bounce(met ? hit.distance : ground, met ? hit_normal(hit, ray.direction) : UP, own.a > 0.0 ? own.rgb : root * root, material);
}

#ifdef TRACED
vec3 path_radiance(Ray ray, bool alive) {
    vec3 sum = vec3(0.0), throughput = vec3(1.0);
    for (int bounces = 0; alive; bounces++) {
        Bounce bounce = bounce_find(ray, true);
        float clear = bounce.distance >= NO_DEPTH ? 1.0 : range_transparency(bounce.distance);
        Traits traits = traits_fetch(materials, bounce.material);
        sum += throughput * mix(traits.emission * bounce.color, sky_light(ray.direction), clear);
        if (clear >= 1.0 || bounces == pass.bounces)
            break;
        throughput *= 1.0 - clear;

        vec3 point = ray.origin + bounce.distance * ray.direction, normal = bounce.normal, diffuse, specular;
        margin = 2e-4 * length(point);
        lobes_find(traits, bounce.color, -dot(normal, ray.direction), diffuse, specular);
        float cosine = dot(normal, ENVIRONMENT.sun.xyz);
        // A sharp highlight, seen by way of another surface, would only be a rare bright speck.
        vec3 sunlit = ENVIRONMENT.sun_color.rgb *
                      (diffuse * sun_incidence(traits, cosine) +
                       specular * sun_highlight(max(traits.roughness * traits.roughness, 0.4), normal, -ray.direction, ENVIRONMENT.sun.xyz));
        sum += throughput * sunlit * sun_visibility(point, cosine > 0.0 ? normal : -normal, random_pair(), luminance(sunlit) > 0.0);

        vec2 choices = random_pair(), uniforms = random_pair();
        float odds = luminance(specular) / max(luminance(specular + diffuse), 1e-9);
        bool mirrors = choices.x < odds;
        throughput *= mirrors ? specular / odds : diffuse / max(1.0 - odds, 1e-6);
        normal = !mirrors && choices.y < traits.translucency ? -normal : normal;
        ray = Ray(point + margin * normal,
                  mirrors ? specular_direction(ray.direction, normal, traits.roughness, uniforms) : cosine_direction(normal, uniforms, 1.0),
                  normal);
        // Russian roulette.
        float survival = min(5.0 * max(max(throughput.r, throughput.g), throughput.b), 1.0);
        alive = random_pair().x < survival;
        throughput /= max(survival, 1e-6);
        CONTINUE_IF(alive);
    }
    return sum;
}
#else
// A surface that is met soon lies in a hollow, and is taken to be darker.
vec3 path_radiance(Ray ray, bool alive) {
    Bounce bounce = bounce_find(ray, alive);
    float clear = bounce.distance >= NO_DEPTH ? 1.0 : range_transparency(bounce.distance);
    float open = bounce.material == MATERIAL_GROUND ? 2.2 : 0.25 + 0.75 * bounce.distance / (bounce.distance + 0.15 * range_unit);
    Traits traits = traits_fetch(materials, bounce.material);
    vec3 light = ENVIRONMENT.sky_mean.rgb * (0.7 + 0.3 * dot(bounce.normal, UP)) +
                 ENVIRONMENT.sun_color.rgb * (0.05 + 0.95 * sun_incidence(traits, dot(bounce.normal, ENVIRONMENT.sun.xyz)));
    light = (pass.bounces > 0 ? FILL * open : 0.0) * light + traits.emission;
    return mix(bounce.color * light, sky_light(ray.direction), clear);
}
#endif

// Draws a direction for the diffuse lobe, by the cosine or else toward an emitter's ball. w is its weight:
// the cosine's density over that of the mixture.
vec4 diffuse_direction(vec3 point, vec3 normal, vec2 uniforms) {
    vec4 cones[MAX_EMITTERS]; // the axis, and 1 - the cosine of the half angle
    float shares[MAX_EMITTERS], total = 1e-20;
    for (int i = 0; i < MAX_EMITTERS; i++) {
        vec3 toward = pass.emitters[i].xyz - point;
        float nearness = inversesqrt(dot(toward, toward) + 1e-20), sine = min(pass.emitters[i].w * nearness, 1.0);
        cones[i] = vec4(toward * nearness, max(sine * sine / (1.0 + sqrt(1.0 - sine * sine)), 1e-5));
        total += shares[i] = sine * sine * (1.0 - sine) * max(dot(normal, cones[i].xyz) + sine, 0.0);
    }
    float aimed = MAX_AIMED * total / (total + 0.004), before = 1.0 - aimed;
    vec4 cone = vec4(0.0);
    vec2 within = vec2(uniforms.x / before, uniforms.y);
    for (int i = 0; i < MAX_EMITTERS; i++) {
        shares[i] *= aimed / total;
        bool chosen = uniforms.x >= before && shares[i] > 0.0;
        cone = chosen ? cones[i] : cone;
        within.x = chosen ? min((uniforms.x - before) / shares[i], 1.0) : within.x;
        before += shares[i];
    }
    float drop = cone.w * within.x;
    vec3 direction = cone.w > 0.0 ? cosine_direction(cone.xyz, vec2(drop * (2.0 - drop), within.y), 1.0) : cosine_direction(normal, within, 1.0);
    float cosine = max(dot(direction, normal), 0.0), density = (1.0 - aimed) * cosine;
    for (int i = 0; i < MAX_EMITTERS; i++)
        density += 1.0 - dot(direction, cones[i].xyz) <= 1.02 * cones[i].w ? 0.5 * shares[i] / cones[i].w : 0.0;
    return vec4(direction, cosine / max(density, 1e-9));
}

CellLight cell_trace(Guide guide, vec3 seen, vec2 noise) {
    vec3 point = lens_unshear(seen), direction = normalize(point - vec3(ENVIRONMENT.eye.xy, 0.0));
    bool lit = guide.depth < NO_DEPTH;
    Traits traits = traits_fetch(materials, guide.material);
    range_unit = clamp(length(point), 1.0, 4.0);
    float first_margin = margin = guide.material == MATERIAL_GROUND ? 1e-5 * length(point) : 1.2 * seen.z / pass.lens.z;
    CellLight light = CellLight(vec4(0.0, 0.0, 0.0, 1.0), vec4(0.0));

    float cosine = dot(guide.normal, ENVIRONMENT.sun.xyz);
    bool through = cosine < 0.0 && traits.translucency > 0.0;
    for (int i = 0; i < pass.shadow_rays; i++) {
        vec3 air = direction * (noise.y * min(length(point), 3.0));
        float visibility = sun_visibility(i == 0 ? point : air, i > 0 ? vec3(0.0) : through ? -guide.normal : guide.normal,
                                          noise, i > 0 || (lit && (cosine > -0.3 || through)));
        light.diffuse.a = i == 0 && lit ? visibility : light.diffuse.a;
        light.specular.a = i > 0 ? visibility : 0.0;
        CONTINUE_IF(i + 1 < pass.shadow_rays);
    }
    for (int lobe = 0; lobe < pass.lobes; lobe++) {
        vec3 normal = lobe == 0 && random_pair().x < traits.translucency ? -guide.normal : guide.normal;
        vec4 drawn = lobe == 0 ? diffuse_direction(point, normal, noise) : vec4(specular_direction(direction, normal, traits.roughness, noise), 1.0);
        Ray ray = Ray(point + first_margin * normal, drawn.xyz, normal);
        bool alive = lit && (lobe == 0 ? traits.metal < 1.0 : traits.roughness < 1.0 || traits.metal > 0.0);
        vec3 radiance = drawn.w * path_radiance(ray, alive);
        light.diffuse.rgb = lobe == 0 ? (alive ? radiance : ENVIRONMENT.sky_mean.rgb) : light.diffuse.rgb;
        light.specular.rgb = lobe > 0 && alive ? radiance : light.diffuse.rgb;
        CONTINUE_IF(lobe + 1 < pass.lobes);
    }
    return light;
}

CellLight light_mix(CellLight old, CellLight fresh, vec4 weights) {
    return CellLight(mix(old.diffuse, fresh.diffuse, weights.xxxy), mix(old.specular, fresh.specular, weights.zzzw));
}

// Blends with the cell that the surface was in during the last draft.
CellLight history_blend(ivec2 cell, Guide guide, vec3 point, CellLight light) {
    vec3 then = vec4(point, 1.0) * mat3x4(pass.back[0], pass.back[1], pass.back[2]);
    vec2 place = then.xy / max(then.z, 1e-9);
    ivec2 size = imageSize(last_guides), last = clamp(ivec2(clamp(place, 0.0, 1e5)), ivec2(0), size - 1);
    uvec4 bits = imageLoad(last_guides, last);
    Guide old = guide_unpack(bits);
    bool same = then.z > 0.0 && all(lessThan(abs(place - vec2(last) - 0.5), vec2(3.0))) &&
                (guide.depth >= NO_DEPTH ? old.depth >= NO_DEPTH : abs(old.depth / then.z - 1.0) < 0.1);
    float trust = guide.depth >= NO_DEPTH ? 1.0 : clamp(1.5 * dot(old.normal, guide.normal), 0.1, 1.0);
    float age = same ? min(float(bits.z >> 24), trust * MAX_AGE) : 0.0;
    uvec4 own = guide_pack(guide);
    own.z |= uint(age + 1.0) << 24;
    imageStore(guides, cell, own);
    float gloss = 1.0 - traits_fetch(materials, guide.material).roughness;
    vec4 ages = min(vec4(age), vec4(MAX_AGE, MAX_SUN_AGE, mix(MAX_AGE, MAX_MIRROR_AGE, gloss), MAX_AGE));
    return age > 0.0 ? light_mix(light_unpack(imageLoad(last_lights, last)), light, 1.0 / (1.0 + ages)) : light;
}

void main() {
    // Rows of tiles are taken far apart, so that a software renderer's threads get equal work.
    int group = pass.first_group + group_number(), rows = (imageSize(lights).y + TRACE_TILE - 1) / TRACE_TILE;
    ivec2 cell = ivec2(group % pass.cells.z, group / pass.cells.z * pass.cells.w % rows) * TRACE_TILE;
    uint lane = gl_LocalInvocationIndex; // neighbouring lanes make a block of 4 x 2, where rays agree more
    cell += ivec2((lane & 3u) | (lane >> 2 & 4u), (lane >> 2 & 3u) | (lane >> 3 & 4u));
    if (any(greaterThanEqual(cell, imageSize(lights))))
        return;
    ivec2 in_picture = cell + pass.cells.xy;
    random = hash(in_picture, pass.seed);
    Guide guide = guide_unpack(imageLoad(guides, cell)), near = guide;
    near.depth = min(guide.depth, 1e6);
    vec3 point = guide_point(near, pass.lens);
    CellLight light = cell_trace(guide, point, pixel_noise(in_picture, pass.noise.xy));
    if (pass.weight == 0.0)
        light = history_blend(cell, guide, point, light);
    else if (pass.weight < 1.0)
        light = light_mix(light_unpack(imageLoad(lights, cell)), light, vec4(pass.weight));
    imageStore(lights, cell, light_pack(light));
}
