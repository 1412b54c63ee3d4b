// Turns the words of lines_raster.glsl into a flat picture, or with SOLID into the images to be lit.

PIXEL_GROUP;
PARAMETERS(LinesPass);
layout(binding = 0) uniform usamplerBuffer cells;
layout(binding = 1) uniform samplerBuffer colors;
#ifdef SOLID
layout(r32f, binding = 0) writeonly uniform image2D depths;
layout(rgba8, binding = 1) writeonly uniform image2D albedos;
layout(rgba8, binding = 2) writeonly uniform image2D normals;
#else
layout(rgba16f, binding = 0) writeonly uniform image2D picture;
#endif

vec3 key_color(uint key) {
    return texelFetch(colors, int(key) & (KEY_COLORS - 1)).rgb;
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, pass.window.zw)))
        return;
    int at = pixel.y * pass.window.z + pixel.x;
#ifdef SOLID
    uint key = texelFetch(cells, 2 * at).x;
    vec3 ray = normalize(vec3((vec2(pixel + pass.window.xy) + 0.5 - pass.lens.xy) / pass.scale, 1.0));
    imageStore(depths, pixel, vec4(key_depth(pass.code, key)));
    imageStore(albedos, pixel, vec4(sqrt(key_color(key)), texelFetch(colors, int(key) & (KEY_COLORS - 1)).a));
    imageStore(normals, pixel, vec4(0.5 + 0.5 * normal_unpack(texelFetch(cells, 2 * at + 1).x, ray), 1.0));
#else
    // The top mark has its own samples, and the mark that covers most stands for all under it.
    float covered = float(bitCount(texelFetch(cells, 3 * at).x));
    uint top = texelFetch(cells, 3 * at + 1).x, most = texelFetch(cells, 3 * at + 2).x;
    vec3 color = mix(key_color(most), key_color(top), float(top >> 12 & 63u) / max(covered, 1.0));
    imageStore(picture, pixel, vec4(min(color * pass.gain, 1.0), 1.0) * (covered / LINE_SAMPLES));
#endif
}
