// Blends a frame with the last one, fetched from where each pixel's surface then was. The old colour
// is held near the range of the new neighbourhood, so that what has come into view leaves no ghost.

PIXEL_GROUP;
PARAMETERS(ReprojectPass);
layout(binding = 0) uniform sampler2D history;
layout(binding = 1) uniform sampler2D depths;
layout(rgba16f, binding = 0) writeonly uniform image2D target;
layout(rgba16f, binding = 1) readonly uniform image2D picture;

void main() {
    ivec2 pixel = ivec2(gl_GlobalInvocationID.xy), size = imageSize(target);
    if (any(greaterThanEqual(pixel, size)))
        return;
    vec4 own = imageLoad(picture, pixel);
    vec4 right = imageLoad(picture, min(pixel + ivec2(1, 0), size - 1));
    vec4 upper = imageLoad(picture, min(pixel + ivec2(0, 1), size - 1));
    vec4 behind = imageLoad(picture, max(pixel - 1, 0));
    vec4 low = min(min(own, right), min(upper, behind)), high = max(max(own, right), max(upper, behind));

    float depth = pass.has_depth != 0 ? min(texelFetch(depths, pixel, 0).x, 1e6) : 1.0;
    vec2 now = ((vec2(pixel) + 0.5) / vec2(size) - 0.5) * pass.span.xy;
    vec4 point = vec4(pass.perspective != 0 ? vec3(now, 1.0) * depth : vec3(now, 0.0), 1.0);
    vec3 then = point * mat3x4(pass.back[0], pass.back[1], pass.back[2]);
    float divisor = pass.perspective != 0 ? max(then.z, 1e-9) : 1.0;
    vec2 uv = then.xy / divisor / pass.span.xy + 0.5;
    bool seen = all(greaterThan(uv, vec2(0.0))) && all(lessThan(uv, vec2(1.0)));
    vec4 slack = 0.35 * (high - low);
    vec4 old = clamp(textureLod(history, uv, 0.0), low - slack, high + slack);
    imageStore(target, pixel, mix(own, old, seen ? pass.weight : 0.0));
}
