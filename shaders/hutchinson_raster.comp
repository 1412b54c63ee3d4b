// A group draws one job, by intersecting each pixel's ray with its figures and keeping the least
// key. With INSTANCED the lanes divide a prototype's figures among them, and otherwise the pixels
// of one figure. PRECISE is for figures so much larger than the picture that floats would misplace
// their edges. Its jobs are recentered on the camera; see hutchinson/recenter.h.

layout(local_size_x = LANES) in;
PARAMETERS(RasterPass);
layout(binding = 0) uniform usamplerBuffer jobs;
layout(binding = 1) uniform usamplerBuffer figures;
layout(binding = 2) uniform sampler2D mask;
layout(std430, binding = 0) restrict buffer Keys { uint keys[]; };

#ifdef INSTANCED
shared uint visible;
#endif

vec3 lengthened(vec3 side, vec3 fallback, float least) {
    float size = length(side);
    return size < 1e-3 * least ? fallback * least : side * max(least / size, 1.0);
}

// Makes the figure at least 2 `least` thick in every direction, which also makes a singular map
// invertible. Going from the longest side to the shortest, it lengthens the component of each side
// that is perpendicular to the earlier ones.
mat3 thickened(mat3 sides, float least) {
    vec3 sizes = vec3(length(sides[0]), length(sides[1]), length(sides[2]));
    bool y_first = sizes.y > sizes.x && sizes.y >= sizes.z;
    bool z_first = !y_first && sizes.z > sizes.x;
    vec3 a = y_first ? sides[1] : z_first ? sides[2] : sides[0];
    vec3 b = y_first ? sides[0] : sides[1], c = z_first ? sides[0] : sides[2];
    a = lengthened(a, vec3(1.0, 0.0, 0.0), least);
    vec3 along = normalize(a);
    vec3 b_across = b - along * dot(b, along), c_across = c - along * dot(c, along);
    bool swaps = dot(c_across, c_across) > dot(b_across, b_across);
    vec3 second = swaps ? c : b, third = swaps ? b : c, across = swaps ? c_across : b_across;
    vec3 perpendicular =
        abs(along.z) < 0.9 ? vec3(-along.y, along.x, 0.0) : vec3(0.0, -along.z, along.y);
    vec3 wide = lengthened(across, normalize(perpendicular), least);
    vec3 normal = normalize(cross(along, wide));
    vec3 height = normal * dot(third, normal);
    second += wide - across;
    third += lengthened(height, normal, least) - height;
    b = swaps ? third : second;
    c = swaps ? second : third;
    return y_first ? mat3(b, a, c) : z_first ? mat3(c, b, a) : mat3(a, b, c);
}

// Cuts a ray's interval down to where x + y has risen by no more than `room`.
vec2 wedge_clip(vec2 span, float room, vec3 direction) {
    float rise = direction.x + direction.y;
    float crossing = room / (abs(rise) < 1e-25 ? 1e-25 : rise);
    return rise <= -1e-25 ? vec2(max(span.x, crossing), span.y) : vec2(span.x, min(span.y, crossing));
}

// Empties a ray's interval if its middle is in a hole of the mask.
vec2 mask_clip(vec2 span, int figure, vec3 origin, vec3 direction) {
    if (pass.masked != 0) {
        vec2 position = origin.xy + direction.xy * (0.5 * (span.x + span.y));
        if (figure == FIGURE_MASK && textureLod(mask, 0.5 + 0.5 * position, 0.0).x < 0.5)
            return vec2(1.0, 0.0);
    }
    return span;
}

// The interval of t in which origin + t direction is inside the figure. It is empty if x > y.
vec2 figure_intersect(int figure, vec3 origin, vec3 direction) {
    if (figure == FIGURE_BALL || figure == FIGURE_DOT) {
        float inverse_square = 1.0 / dot(direction, direction);
        float middle = -dot(origin, direction) * inverse_square;
        vec3 closest = origin + middle * direction;
        float discriminant = 1.0 - dot(closest, closest);
        float reach = sqrt(max(discriminant, 0.0) * inverse_square);
        return discriminant < 0.0 ? vec2(1.0, 0.0) : vec2(middle - reach, middle + reach);
    }
    vec3 inverse_direction =
        1.0 / mix(direction, vec3(1e-25), lessThan(abs(direction), vec3(1e-25)));
    vec3 enters = -origin * inverse_direction - abs(inverse_direction);
    vec3 leaves = -origin * inverse_direction + abs(inverse_direction);
    vec2 span = vec2(max(max(enters.x, enters.y), enters.z), min(min(leaves.x, leaves.y), leaves.z));
    if (figure == FIGURE_WEDGE)
        span = wedge_clip(span, -(origin.x + origin.y), direction);
    return mask_clip(span, figure, origin, direction);
}

// Keeps the key if the pixel's ray meets the figure in this interval.
void span_write(ivec2 pixel, vec2 span, uint key) {
#ifdef PERSPECTIVE
    span.x = max(span.x, pass.clip);
    bool hit = span.x <= span.y && floatBitsToUint(span.x) - pass.code.base < pass.code.span;
    key = key_make(pass.code, span.x, key);
#else
    bool hit = span.x <= span.y;
#endif
    if (hit)
        atomicMin(keys[pixel.y * pass.width + pixel.x], key);
}

// Draws every `stride`-th of the figure's pixels, from `start` on.
void figure_draw(int figure, mat3 sides, vec3 center, ivec4 box, uint key, int start, int stride) {
    float pixel_size = 1.0 / pass.scale;
#ifdef PERSPECTIVE
    // A large figure may come much nearer than its center.
    float depth = abs(sides[0].z) + abs(sides[1].z) + abs(sides[2].z);
    pixel_size *= max(center.z - depth, pass.near);
#endif
    float size = max(max(length(sides[0]), length(sides[1])), length(sides[2])) / pixel_size;
    float least = clamp(0.02 * size, 0.5, pass.line_radius);
    if (figure == FIGURE_DOT) {
        least = size > 0.0 ? clamp(0.25 * size, 0.5, pass.dot_radius) : pass.dot_radius;
        sides = mat3(0.0);
    }
    sides = thickened(sides, least * pixel_size);

#ifdef PERSPECTIVE
    // From a point l of the lens, x / z becomes (x - l) / z + l.
    mat3 shear = mat3(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, pass.lens.z, pass.lens.w, 1.0);
    sides = shear * sides;
    center = shear * center - vec3(pass.lens.zw, 0.0);
    float nearest = center.z - abs(sides[0].z) - abs(sides[1].z) - abs(sides[2].z);
    vec3 middle = center / max(center.z, pass.near);
    vec3 reach = abs(sides[0] - middle * sides[0].z) + abs(sides[1] - middle * sides[1].z) +
                  abs(sides[2] - middle * sides[2].z);
    reach = nearest < pass.near ? vec3(1e20) : reach / nearest;
#else
    center.z = 0.0;
    vec3 middle = center, reach = abs(sides[0]) + abs(sides[1]) + abs(sides[2]);
#endif
    vec2 corner = vec2(box.xy), end = vec2(box.xy + box.zw), shift = pass.lens.xy - 0.5;
    ivec2 low = ivec2(clamp(ceil((middle - reach).xy * pass.scale + shift - 0.01), corner, end));
    ivec2 high = ivec2(clamp(floor((middle + reach).xy * pass.scale + shift + 1.01), corner, end));
    ivec2 extent = max(high - low, 0);

    mat3 to_figure = inverse(sides * pass.scale) * pass.scale;
    vec3 eye = -(to_figure * center);
    float per_row = 1.0 / float(max(extent.x, 1));
    for (int i = start; i < extent.x * extent.y; i += stride) {
        int row = int((float(i) + 0.5) * per_row);
        ivec2 pixel = low + ivec2(i - row * extent.x, row);
        vec2 position = (vec2(pixel) - shift) / pass.scale;
        vec3 offset = to_figure[0] * position.x + to_figure[1] * position.y;
#ifdef PERSPECTIVE
        vec2 span = figure_intersect(figure, eye, offset + to_figure[2]);
#else
        vec2 span = figure_intersect(figure, eye + offset, to_figure[2]);
#endif
        span_write(pixel, span, key);
        CONTINUE_IF(i + stride < extent.x * extent.y);
    }
}

// A figure around the camera's place in its coordinates. RasterJob describes the limits.
struct Recentered {
    int kind;
    vec3 eye;
    vec4 low, high;
};

// Near the ball's surface the quadratic is expanded about the eye, so that no term cancels against
// the radius. Far from it the expansion would be the less exact.
vec2 recentered_ball_intersect(Recentered figure, vec3 offset, vec3 direction) {
    float largest = max(max(abs(direction.x), abs(direction.y)), abs(direction.z));
    float speed = largest * length(direction / largest);
    vec3 along = direction / speed;
    float eye_along = dot(figure.eye, along), offset_along = dot(offset, along);
    vec3 across = offset - offset_along * along, closest = figure.eye - eye_along * along + across;
    float discriminant = figure.low.w > 1.0 ? 1.0 - dot(closest, closest)
        : eye_along * eye_along - figure.low.w - dot(2.0 * figure.eye + across, across);
    if (discriminant <= 0.0)
        return vec2(1.0, 0.0);
    float middle = -(eye_along + offset_along);
    float far = middle + (middle < 0.0 ? -1.0 : 1.0) * sqrt(discriminant);
    float near = (figure.low.w + dot(2.0 * figure.eye + offset, offset)) / far;
    return vec2(min(near, far), max(near, far)) / speed;
}

// Like figure_intersect, for the ray that starts at figure.eye + offset.
vec2 recentered_intersect(Recentered figure, vec3 offset, vec3 direction) {
    if (figure.kind == FIGURE_BALL || figure.kind == FIGURE_DOT)
        return recentered_ball_intersect(figure, offset, direction);
    vec3 inverse_direction = 1.0 / mix(direction, vec3(1e-25), lessThan(abs(direction), vec3(1e-25)));
    vec3 to_low = (figure.low.xyz - offset) * inverse_direction;
    vec3 to_high = (figure.high.xyz - offset) * inverse_direction;
    vec3 enters = min(to_low, to_high), leaves = max(to_low, to_high);
    vec2 span = vec2(max(max(enters.x, enters.y), enters.z), min(min(leaves.x, leaves.y), leaves.z));
    if (figure.kind == FIGURE_WEDGE)
        span = wedge_clip(span, figure.high.w - (offset.x + offset.y), direction);
    return mask_clip(span, figure.kind, figure.eye + offset, direction);
}

// Draws this lane's share of the box.
void recentered_draw(Recentered figure, mat3 to_figure, ivec4 box, uint key, int lane) {
    float per_row = 1.0 / float(box.z);
    for (int i = lane; i < box.z * box.w; i += LANES) {
        int row = int((float(i) + 0.5) * per_row);
        ivec2 pixel = box.xy + ivec2(i - row * box.z, row);
        vec2 position = (vec2(pixel) - (pass.lens.xy - 0.5)) / pass.scale;
#ifdef PERSPECTIVE
        vec3 start = vec3(pass.lens.zw, 0.0), direction = vec3(position - pass.lens.zw, 1.0);
#else
        vec3 start = vec3(position, 0.0), direction = vec3(0.0, 0.0, 1.0);
#endif
        span_write(pixel, recentered_intersect(figure, to_figure * start, to_figure * direction), key);
        CONTINUE_IF(i + LANES < box.z * box.w);
    }
}

void main() {
    int texel = (pass.first_job + group_number()) * RASTER_JOB_TEXELS;
    int lane = int(gl_LocalInvocationID.x);
    mat3x4 rows = fetch_rows(jobs, texel);
    ivec4 box = ivec4(texelFetch(jobs, texel + 5)), work = ivec4(texelFetch(jobs, texel + 6));
    mat3 sides = transpose(mat3(rows));
    vec3 center = vec3(rows[0].w, rows[1].w, rows[2].w);
    uint key = uint(work.w);
#if defined(PRECISE)
    Recentered figure = Recentered(work.z, center, fetch_floats(jobs, texel + 3),
                                   fetch_floats(jobs, texel + 4));
    recentered_draw(figure, sides, box, key, lane);
#elif !defined(INSTANCED)
    figure_draw(work.z, sides, center, box, key, lane, LANES);
#else
#ifdef PERSPECTIVE
    // Most of a solid is hidden, and an occlusion test costs far less than drawing.
    uint best = key_make(pass.code, max(fetch_floats(jobs, texel + 7).x, pass.near), 0u);
    if (lane == 0)
        visible = uint(box.z * box.w > 4096);
    memoryBarrierShared();
    barrier();
    bool unoccluded = false;
    for (int y = 0; y < min(box.w, 4096 / box.z) && !unoccluded; y++)
        for (int x = lane; x < box.z; x += LANES)
            unoccluded = unoccluded || keys[(box.y + y) * pass.width + box.x + x] >= best;
    if (unoccluded)
        atomicOr(visible, 1u);
    memoryBarrierShared();
    barrier();
    work.y *= int(visible);
#endif
    for (int i = lane; i < work.y; i += LANES) {
        int at = (work.x + i) * FIGURE_TEXELS;
        mat3x4 local = fetch_rows(figures, at);
        figure_draw(int(texelFetch(figures, at + 3).x), sides * transpose(mat3(local)),
                    center + sides * vec3(local[0].w, local[1].w, local[2].w), box, key, 0, 1);
        CONTINUE_IF(i + LANES < work.y);
    }
#endif
}
