// Filters cells down to pixels, along the rows or, with COLUMNS, down the columns. The second then
// applies the gamma, the vibrancy and the background, as flam3 does, to the values that are displayed.

PIXEL_GROUP;
layout(std140, binding = 0) uniform Parameters { FlameFilterPass pass; };
layout(rgba16f, binding = 0) writeonly uniform image2D target;
layout(rgba16f, binding = 1) readonly uniform image2D source;

// A colour that is too bright either clips in each channel, or keeps its hue and loses saturation.
vec3 highlights_limit(vec3 color, float power) {
    float top = max(max(color.r, color.g), max(color.b, 1.0));
    vec3 limited = color / top;
    return power >= 0.0 ? mix(vec3(1.0), limited, pow(top, -power)) : mix(limited, color, min(-power, 1.0));
}

vec4 tone_map(vec4 light) {
    float threshold = pass.threshold, inverse_gamma = pass.inverse_gamma, vibrancy = pass.vibrancy;
    vec4 background = pass.background, curved = pow(max(light, 1e-30), vec4(inverse_gamma));
    float part = light.a / max(threshold, 1e-30), alpha = curved.a;
    alpha = part < 1.0 ? mix(part * pow(threshold, inverse_gamma), alpha, part) : alpha;
    vec3 color = highlights_limit(vibrancy * alpha * light.rgb / max(light.a, 1e-30), pass.highlight_power) +
                 (1.0 - vibrancy) * curved.rgb;
    alpha = min(alpha, 1.0);
    color = background.a > 0.0 ? color + (1.0 - alpha) * background.rgb : color / max(alpha, 1e-6);
    // flam3 multiplies by 256 and rounds down.
    color = srgb_decode(clamp((256.0 * color - 0.5) / 255.0, 0.0, 1.0));
    return light.a > 0.0 ? vec4(color, 1.0) * (background.a > 0.0 ? 1.0 : alpha) : vec4(0.0);
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), last = imageSize(source) - 1;
    int taps = pass.taps, supersample = pass.supersample;
#ifdef COLUMNS
    const ivec2 along = ivec2(0, 1);
#else
    const ivec2 along = ivec2(1, 0);
#endif
    ivec2 first = pixel + along * (pixel * (supersample - 1) - (taps - supersample) / 2);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < taps; i++) {
        sum += pass.weights[i >> 2][i & 3] * imageLoad(source, clamp(first + along * i, ivec2(0), last));
        CONTINUE_IF(i + 1 < taps);
    }
#ifdef COLUMNS
    sum = tone_map(max(sum, 0.0) / FLAME_LIGHT_SCALE);
#endif
    if (all(lessThan(pixel, imageSize(target))))
        imageStore(target, pixel, sum);
}
