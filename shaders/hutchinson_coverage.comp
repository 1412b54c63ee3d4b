// Blends one sample pass of a flat view's keys into the mean, which holds the coverage in x and the
// light in yzw. With RESOLVE it turns the mean into a picture instead.

PIXEL_GROUP;
PARAMETERS(CoveragePass);
#ifdef RESOLVE
layout(binding = 0) uniform sampler2D mean;
layout(rgba16f, binding = 0) writeonly uniform image2D target;
#else
layout(binding = 0) uniform usamplerBuffer keys;
layout(binding = 1) uniform samplerBuffer colors;
layout(rgba32f, binding = 0) uniform image2D target;
#endif

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(target);
    if (any(greaterThanEqual(pixel, size)))
        return;
#ifdef RESOLVE
    vec4 value = texelFetch(mean, pixel, 0);
    imageStore(target, pixel, vec4(min(value.yzw * pass.gain, value.x), value.x));
#else
    uint key = texelFetch(keys, pixel.y * size.x + pixel.x).x;
    vec3 root = texelFetch(colors, key == NO_KEY ? 0 : int(key) & pass.color_mask).rgb;
    vec4 value = key == NO_KEY ? vec4(0.0) : vec4(1.0, root * root);
    if (pass.weight < 1.0)
        value = mix(imageLoad(target, pixel), value, pass.weight);
    imageStore(target, pixel, value);
#endif
}
