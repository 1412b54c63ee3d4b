// Lays the picture over its background, adds the bloom, and encodes it as sRGB with straight alpha.

PIXEL_GROUP;
PARAMETERS(FinishPass);
layout(binding = 0) uniform sampler2D bloom;
#ifdef SIXTEEN_BITS
layout(rgba16, binding = 0) writeonly uniform image2D target;
#else
layout(rgba8, binding = 0) writeonly uniform image2D target;
#endif
layout(rgba16f, binding = 1) readonly uniform image2D picture;

// Narkowicz's fit of the ACES curve. It is applied partly to each channel, which takes bright colours
// toward white as film does, and partly to the brightest, which keeps their hues.
vec3 filmic(vec3 light) {
    vec4 x = 0.68 * vec4(light, max(max(light.r, light.g), max(light.b, 1e-6)));
    vec4 curve = min(x * (2.51 * x + 0.07) / (x * (2.43 * x + 0.59) + 0.14), 1.0);
    return mix(curve.rgb, x.rgb * (curve.a / x.a), 0.45 / (1.0 + 0.1 * x.a * x.a));
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(target))))
        return;
    vec4 own = imageLoad(picture, pixel);
    if (pass.filmic != 0)
        own.rgb = own.a * filmic(own.rgb / max(own.a, 1e-6));
    vec4 color = own + pass.background * (1.0 - own.a);
    vec2 uv = pass.window.xy + pass.window.zw * (vec2(pixel) + 0.5) / vec2(imageSize(target));
    vec3 halo = pass.bloom > 0.0 ? pass.bloom * textureLod(bloom, uv, 0.0).rgb : vec3(0.0);
    color.rgb = clamp(color.rgb / max(color.a, 1e-6), 0.0, 1.0);
    halo = pass.filmic != 0 ? 3.0 * halo / (1.0 + 3.0 * halo) : halo;
    color.rgb += halo * (1.0 - color.rgb);
    vec3 encoded = srgb_encode(color.rgb);
#ifndef SIXTEEN_BITS
    // An ordered dither breaks up the bands of slow gradients. Bare background stays exact.
    ivec2 cell = (pixel + pass.corner.xy) & 1;
    if (own.a > 0.0 || halo.r + halo.g + halo.b > 1e-4)
        encoded += (float(2 * (cell.x ^ cell.y) + cell.y) - 1.5) / (4.0 * 255.0);
#endif
    imageStore(target, pixel, vec4(encoded, color.a));
}
