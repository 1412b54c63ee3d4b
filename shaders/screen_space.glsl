// What the depth image alone tells about a pixel: its normal, and what shades it from nearby.

PIXEL_GROUP;
#ifdef WORLD
PARAMETERS(SurfaceLightPass);
#else
PARAMETERS(ShadePass);
#endif
layout(r32f, binding = 1) readonly uniform image2D depths;
layout(rgba8, binding = 2) readonly uniform image2D albedos;
#ifdef NORMALS
layout(rgba8, binding = 3) readonly uniform image2D normals;
#endif

// An upsampled frame has the history's taps too. With a fixed count, the loops are unrolled.
#ifdef UPSAMPLED
#ifdef WORLD
#define TAPS (LANES == 8 ? 2 : 5)
#else
#define TAPS (LANES == 8 ? 4 : 8)
#endif
#define NEXT_TAP(i)
#else
#define TAPS pass.taps
#define NEXT_TAP(i) CONTINUE_IF(i + 1 < TAPS)
#endif

float depth_at(ivec2 pixel) {
    return imageLoad(depths, clamp(pixel, ivec2(0), imageSize(depths) - 1)).x;
}

#ifdef TILE
layout(r32f, binding = 4) readonly uniform image2D preview_depths;

// What a pixel finds at a tap does not depend on where its tile ends. The preview's pixels are
// large, and each holds its nearest point, so it is pushed back by a few of them.
float depth_from(ivec2 pixel, ivec2 tap) {
    ivec2 size = imageSize(preview_depths);
    vec2 shrink = vec2(size) / vec2(pass.corner.zw);
    ivec2 small = clamp(ivec2((vec2(tap + pass.corner.xy) + 0.5) * shrink), ivec2(0), size - 1);
    bool near = all(lessThanEqual(abs(tap - pixel), ivec2(SHADE_NEAR_PIXELS)));
    return near ? depth_at(tap) : imageLoad(preview_depths, small).x * (1.0 + 1.5 * (1.0 / shrink.x - 1.0) / pass.lens.z);
}
#else
#define depth_from(pixel, tap) depth_at(tap)
#endif

vec3 point_at(ivec2 pixel, float depth) {
    return vec3((vec2(pixel) + 0.5 - pass.lens.xy) / pass.lens.z, 1.0) * depth;
}

// How 1 / depth, which is linear across a plane, changes along a step, relative to its value. A side
// counts the less the more it jumps, so that an edge does not bend the normals beside it.
float slope_along(ivec2 pixel, float depth, ivec2 step) {
    vec2 change = vec2(depth / depth_at(pixel + step) - 1.0, 1.0 - depth / depth_at(pixel - step));
    change = clamp(change * pass.lens.z, -40.0, 40.0);
    vec2 weights = 1.0 / (12.0 + change * change);
    return dot(change, weights) / (weights.x + weights.y);
}

vec3 normal_estimate(ivec2 pixel, float depth, vec3 ray) {
#ifdef UPSAMPLED
    // The nearest pixels reach about as far, in the picture that is shown, as those below do in a still.
    vec2 slope = vec2(slope_along(pixel, depth, ivec2(1, 0)), slope_along(pixel, depth, ivec2(0, 1)));
#else
    float rising = slope_along(pixel, depth, ivec2(1, 1));
    float falling = slope_along(pixel, depth, ivec2(1, -1));
    vec2 slope = 0.25 * (vec2(rising + falling, rising - falling) +
                         vec2(slope_along(pixel, depth, ivec2(2, 0)), slope_along(pixel, depth, ivec2(0, 2))));
#endif
    return -normalize(vec3(slope, 1.0 - dot(slope, ray.xy)));
}

// Taps spiral outward, evenly over the octaves of distance. Each counts by how far it rises above
// the surface, unless it is much too far in front to be part of the surroundings.
float ambient_visibility(ivec2 pixel, vec3 point, vec3 normal, vec2 noise) {
    float growth = exp2(log2(max(OCCLUSION_REACH * pass.reach / 2.0, 2.0)) / float(TAPS));
    vec2 offset = 2.0 * pow(growth, noise.y) * vec2(cos(2.0 * PI * noise.x), sin(2.0 * PI * noise.x));
    mat2 turn = growth * mat2(-0.7373688, 0.6754903, -0.6754903, -0.7373688); // the golden angle
    float blocked = 0.0, pixel_size = point.z / pass.lens.z;
    for (int i = 0; i < TAPS; i++, offset = turn * offset) {
        ivec2 tap = pixel + ivec2(round(offset));
        vec3 toward = (point_at(tap, min(depth_from(pixel, tap), 1e3 * point.z)) - point) / pixel_size;
        float length2 = dot(toward, toward);
        float rise = (dot(toward, normal) - 0.7) * inversesqrt(length2);
        blocked += max(rise, 0.0) / (1.0 + length2 / (40.0 * dot(offset, offset)));
        NEXT_TAP(i);
    }
    float open = max(1.0 - 2.1 * blocked / float(TAPS), 0.0);
    return open * open;
}

// Walks toward the light. What is in front of the path blocks it, if it is not so far in front that
// the path could pass behind.
float key_light_visibility(ivec2 pixel, vec3 point, vec3 normal, float noise) {
    float pixel_size = point.z / pass.lens.z, lit = 1.0;
    float longest = min(SHADOW_REACH * pass.reach * pixel_size, point.z);
    vec3 start = point + normal * 2.0 * pixel_size;
    for (int i = 0; i < TAPS; i++) {
        float along = (float(i) + noise) / float(TAPS);
        float travelled = 2.0 * pixel_size + along * along * longest;
        vec3 probe = start + travelled * pass.light.xyz;
        float behind = probe.z - depth_from(pixel, ivec2(floor(probe.xy / probe.z * pass.lens.z + pass.lens.xy)));
        if (behind > 0.0 && behind < 1.3 * travelled + 4.0 * pixel_size)
            lit = min(lit, along * along * along);
        NEXT_TAP(i);
    }
    return lit;
}
