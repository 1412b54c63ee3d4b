// Blends a frame, which may be smaller, into the last one that was shown.
PIXEL_GROUP;
PARAMETERS(UpsamplePass);
layout(binding = 0) uniform sampler2D history;
layout(rgba8, binding = 0) writeonly uniform image2D target;
layout(rgba8, binding = 1) readonly uniform image2D picture;
#ifdef DEPTH
layout(r32f, binding = 2) readonly uniform image2D depths;
#endif

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(target), drawn = imageSize(picture);
    if (any(greaterThanEqual(pixel, size)))
        return;
    vec2 uv = (vec2(pixel) + 0.5) / vec2(size), at = uv * vec2(drawn) + pass.jitter.xy - 0.5;
    vec2 part = fract(at);
    ivec2 first = max(ivec2(floor(at)), 0), last = min(ivec2(floor(at)) + 1, drawn - 1);
    vec4 a = imageLoad(picture, first), b = imageLoad(picture, ivec2(last.x, first.y));
    vec4 c = imageLoad(picture, ivec2(first.x, last.y)), d = imageLoad(picture, last);
    vec4 low = min(min(a, b), min(c, d)), high = max(max(a, b), max(c, d));
    vec2 zoom = vec2(size) / vec2(drawn);
    vec2 sharp = clamp((part - 0.5) * pass.tune.z + 0.5, 0.0, 1.0);
    vec4 own = mix(mix(a, b, sharp.x), mix(c, d, sharp.x), sharp.y);
    vec2 off = min(part, 1.0 - part) * zoom;

#ifdef DEPTH
    float depth = min(imageLoad(depths, ivec2(part.x < 0.5 ? first.x : last.x, part.y < 0.5 ? first.y : last.y)).x, 1e6);
#else
    float depth = 1.0;
#endif
    vec2 now = (uv - 0.5) * pass.span.xy;
    vec4 point = vec4(pass.perspective != 0 ? vec3(now, 1.0) * depth : vec3(now, 0.0), 1.0);
    vec3 then = point * mat3x4(pass.back[0], pass.back[1], pass.back[2]);
    vec2 old_uv = then.xy / (pass.perspective != 0 ? max(then.z, 1e-9) : 1.0) / pass.span.xy + 0.5;
    bool seen = all(greaterThan(old_uv, vec2(0.0))) && all(lessThan(old_uv, vec2(1.0)));
    vec4 slack = pass.tune.y * (high - low);
    vec4 old = clamp(textureLod(history, old_uv, 0.0), low - slack, high + slack);
    float weight = seen ? pass.retention * (1.0 - pass.tune.x / (1.0 + pass.tune.w * dot(off, off))) : 0.0;
    imageStore(target, pixel, mix(own, old, weight) + 1e-9 * pass.dither);
}
