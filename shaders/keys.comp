// Reads a solid's keys. FARTHEST finds the greatest depth in each cell of the occlusion grid;
// otherwise this unpacks them for shading.

PIXEL_GROUP;
PARAMETERS(KeysPass);
layout(binding = 0) uniform usamplerBuffer keys;

uint key_at(ivec2 pixel) {
    pixel = clamp(pixel, ivec2(0), ivec2(pass.width, pass.height) - 1);
    return texelFetch(keys, pixel.y * pass.width + pixel.x).x;
}

#ifdef FARTHEST
layout(std430, binding = 0) writeonly restrict buffer Depths { float depths[]; };

void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    ivec2 cells = (ivec2(pass.width, pass.height) + pass.cell - 1) / pass.cell;
    if (any(greaterThanEqual(cell, cells)))
        return;
    uint farthest = 0u;
    for (int y = 0; y < pass.cell; y++)
        for (int x = 0; x < pass.cell; x++)
            farthest = max(farthest, key_at(cell * pass.cell + ivec2(x, y)));
    // The margin is for the depth's lost bits.
    depths[cell.y * cells.x + cell.x] = 1.001 * key_depth(pass.code, farthest);
}
#else
layout(binding = 1) uniform samplerBuffer colors;
layout(r32f, binding = 0) writeonly uniform image2D depth;
layout(rgba8, binding = 1) writeonly uniform image2D albedo;

uint key_between(ivec2 pixel, ivec2 step) {
    return max(key_at(pixel + step), key_at(pixel - step));
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (pixel.x >= pass.width || pixel.y >= pass.height)
        return;
    // A pixel well behind both of two opposite neighbours was missed by chance, and takes the farther.
    uint key = key_at(pixel);
    uint bridge = min(min(key_between(pixel, ivec2(1, 0)), key_between(pixel, ivec2(0, 1))),
                      min(key_between(pixel, ivec2(1, 1)), key_between(pixel, ivec2(1, -1))));
    if (key_depth(pass.code, key) / key_depth(pass.code, bridge) > 1.0 + pass.gap && pass.gap > 0.0)
        key = bridge;
    imageStore(depth, pixel, vec4(key_depth(pass.code, key)));
    imageStore(albedo, pixel, texelFetch(colors, key == NO_KEY ? 0 : int(key) & ((1 << pass.code.color_bits) - 1)));
}
#endif
