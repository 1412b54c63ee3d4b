// One level of density estimation, from the widest down. It blurs what the wider levels have gathered
// a little more, and adds the light of the pixels that belong to its own level. At level 0 the result
// replaces that light in the cells.

PIXEL_GROUP;
PARAMETERS(FlameBlurPass);
layout(rgba16f, binding = 0) uniform image2D target;
layout(r32f, binding = 2) readonly uniform image2D levels;
#ifndef FIRST
layout(rgba16f, binding = 3) readonly uniform image2D wider;
#endif
#ifndef LAST
layout(rgba16f, binding = 1) readonly uniform image2D means;
#endif

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(levels);
    if (any(greaterThanEqual(pixel, size)))
        return;
    vec4 sum = vec4(0.0);
#ifndef FIRST
    vec3 weights = vec3(pass.side, 1.0 - 2.0 * pass.side, pass.side);
    for (int i = 0; i < 9; i++) {
        ivec2 tap = ivec2(i % 3, i / 3);
        sum += weights[tap.x] * weights[tap.y] * imageLoad(wider, clamp(pixel + pass.step * (tap - 1), ivec2(0), size - 1));
    }
#endif
    float share = max(1.0 - abs(imageLoad(levels, pixel).x - float(pass.level)), 0.0);
#ifdef LAST
    ivec2 offset = ivec2(0);
    for (int left = pass.supersample * pass.supersample; left > 0; left--) {
        ivec2 cell = pixel * pass.supersample + offset;
        imageStore(target, cell, sum + share * imageLoad(target, cell));
        offset = offset.x + 1 < pass.supersample ? offset + ivec2(1, 0) : ivec2(0, offset.y + 1);
        CONTINUE_IF(left > 1);
    }
#else
    imageStore(target, pixel, sum + share * imageLoad(means, pixel));
#endif
}
