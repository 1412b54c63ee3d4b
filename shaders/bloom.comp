// The halo around bright parts, made small. GATHER shrinks the picture; otherwise this blurs along
// one axis.

PIXEL_GROUP;
PARAMETERS(BloomPass);
layout(binding = 0) uniform sampler2D source;
layout(rgba16f, binding = 0) writeonly uniform image2D target;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(target))))
        return;
    vec2 middle = (vec2(pixel) + 0.5) / vec2(imageSize(target));
    vec4 sum = vec4(0.0);
#ifdef GATHER
    for (int i = 0; i < 16; i++) {
        vec2 tap = middle + (vec2(i & 3, i >> 2) - 1.5) * pass.step.xy;
        sum += vec4(clamp(textureLod(source, tap, 0.0).rgb - pass.step.z, 0.0, 40.0), 1.0);
    }
#else
    for (int i = -10; i <= 10; i++) {
        float weight = exp(-0.5 * float(i * i)) + 0.3 * exp(-0.04 * float(i * i));
        sum += weight * vec4(textureLod(source, middle + float(i) * pass.step.xy, 0.0).rgb, 1.0);
    }
#endif
    imageStore(target, pixel, sum / sum.a);
}
