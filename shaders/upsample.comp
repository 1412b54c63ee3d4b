// Blends a frame, which may be smaller, into the last one that was shown. That is fetched from where each
// pixel's surface then was, and is held near the range of the new samples around the pixel, so that what
// has come into view leaves no ghost. A new sample counts the more the nearer it lies to the pixel.
PIXEL_GROUP;
PARAMETERS(UpsamplePass);
layout(binding = 0) uniform sampler2D history;
layout(rgba8, binding = 0) writeonly uniform image2D target;
layout(rgba8, binding = 1) readonly uniform image2D picture;
#ifdef DEPTH
layout(r32f, binding = 2) readonly uniform image2D depths;
#endif

const float SLACK = 0.3; // of the range

#if LANES == 8
// On llvmpipe the cubic's time does more good when it goes to resolution.
vec4 history_at(vec2 uv) {
    return textureLod(history, uv, 0.0);
}
#else
// Catmull and Rom's cubic, which does not blur the history a little more with each frame. It takes five
// bilinear taps, as the corners weigh next to nothing (Jimenez, 2016).
vec4 history_at(vec2 uv) {
    vec2 size = vec2(textureSize(history, 0)), center = floor(uv * size - 0.5) + 0.5, f = uv * size - center;
    vec2 before = -0.5 * f * (1.0 - f) * (1.0 - f), after = -0.5 * f * f * (1.0 - f), middle = 1.0 - before - after;
    vec2 low = (center - 1.0) / size, high = (center + 2.0) / size;
    vec2 mid = (center + f * (0.5 + f * (2.0 - 1.5 * f)) / middle) / size;
    vec4 sum = textureLod(history, mid, 0.0) * middle.x * middle.y +
               (textureLod(history, vec2(low.x, mid.y), 0.0) * before.x + textureLod(history, vec2(high.x, mid.y), 0.0) * after.x) * middle.y +
               (textureLod(history, vec2(mid.x, low.y), 0.0) * before.y + textureLod(history, vec2(mid.x, high.y), 0.0) * after.y) * middle.x;
    return sum / (middle.x + middle.y - middle.x * middle.y);
}
#endif

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy);
    if (any(greaterThanEqual(pixel, pass.sizes.xy)))
        return;
    vec2 at = vec2(pixel) * pass.to_drawn.xy + pass.to_drawn.zw, corner = floor(at), part = at - corner;
    ivec2 first = max(ivec2(corner), 0), last = min(ivec2(corner) + 1, pass.sizes.zw - 1);
    vec4 a = imageLoad(picture, first), b = imageLoad(picture, ivec2(last.x, first.y));
    vec4 c = imageLoad(picture, ivec2(first.x, last.y)), d = imageLoad(picture, last);
    vec2 share = clamp((part - 0.5) * pass.sharpness + 0.5, 0.0, 1.0);
    vec4 fresh = mix(mix(a, b, share.x), mix(c, d, share.x), share.y);

#ifdef DEPTH
    // The nearest surface decides, so that an edge moves with the thing that it belongs to.
    float depth = min(imageLoad(depths, first).x, imageLoad(depths, last).x);
#if LANES > 8
    depth = min(depth, min(imageLoad(depths, ivec2(last.x, first.y)).x, imageLoad(depths, ivec2(first.x, last.y)).x));
#endif
#else
    float depth = 1.0;
#endif
    vec3 then = vec4(pixel, 1.0, 1.0 / depth) * mat3x4(pass.back[0], pass.back[1], pass.back[2]);
    vec2 uv = then.xy * (1.0 / max(then.z, 1e-9));
    bool seen = max(abs(uv.x - 0.5), abs(uv.y - 0.5)) < 0.5;

    vec4 low = min(min(a, b), min(c, d)), high = max(max(a, b), max(c, d)), slack = SLACK * (high - low);
    vec4 old = history_at(uv);
    old = mix(old, clamp(old, low - slack, high + slack), pass.clamping);
    vec2 offset = min(part, 1.0 - part);
    float weight = pass.weight / (1.0 + pass.falloff * dot(offset, offset));
    imageStore(target, pixel, mix(old, fresh, seen ? weight : 1.0));
}
