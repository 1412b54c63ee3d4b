// Colours one sample pass of the escape-time field, and blends it into the mean.

PIXEL_GROUP;
PARAMETERS(EscapeTonePass);
layout(binding = 0) uniform sampler2D field;
layout(binding = 1) uniform sampler2D palette;
layout(binding = 2) uniform usamplerBuffer starts;
layout(rgba16f, binding = 0) uniform image2D mean;

vec4 tone(vec4 texel) {
    vec3 piece = fetch_floats(starts, int(texel.z) * START_TEXELS + 4).rgb;
    bool light = pass.background_kind == BACKGROUND_LIGHT;
    if (texel.w > 0.0)
        return vec4(light ? 0.3 * piece : mix(piece, vec3(1.0), 0.3), 1.0);

    texel.x += pass.value_shift;
    texel.y *= pass.upsampling;
    float value = pass.field == FIELD_SHOWS_BANDS ? floor(texel.x) : texel.x;
    float position = abs(2.0 * fract(pass.phase + pass.frequency * value) - 1.0);
    vec3 color = pass.by_piece != 0 ? piece : palette_color(palette, position);
    // 0 at a pixel from the set, and 1 a picture's width away.
    float remoteness = clamp(log2(max(texel.y, 1.0)) / pass.log_side, 0.0, 1.0);
    float nearness = 1.0 - remoteness;
    float opacity = 0.95 * nearness;
    // A dark band separates the set from its glow.
    opacity *= light ? 1.0 : mix(0.25, 1.0, smoothstep(0.7, 3.5, texel.y));
    if (pass.field == FIELD_SHOWS_DISTANCE) {
        // A contour for each halving of the distance, shaded like a fold.
        float fold = fract(texel.x * (1.0 / 0.6931472));
        opacity *= sqrt(nearness) * (0.5 + 0.5 * fold * (1.0 - smoothstep(0.92, 1.0, fold)));
    } else if (pass.field == FIELD_SHOWS_BANDS) {
        opacity *= 0.8 + 0.4 * fract(0.5 * value) - 0.25 * fract(texel.x);
    }
    opacity = min(opacity * pass.gain, 1.0);
    if (pass.background_kind != BACKGROUND_DARK)
        opacity = pow(max(opacity, 1e-9), 0.6);
    return vec4(color, 1.0) * opacity;
}

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, imageSize(mean))))
        return;
    vec4 color = tone(texelFetch(field, pixel, 0));
    if (pass.weight < 1.0)
        color = mix(imageLoad(mean, pixel), color, pass.weight);
    imageStore(mean, pixel, color);
}
