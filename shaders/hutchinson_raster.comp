// A group draws one job, by intersecting each pixel's ray with its figures and keeping the least
// key. With INSTANCED the lanes divide a prototype's figures among them, and otherwise the pixels
// of one figure. PRECISE is for figures so much larger than the picture that floats would misplace
// their edges.

layout(local_size_x = LANES) in;
PARAMETERS(RasterPass);
layout(binding = 0) uniform usamplerBuffer jobs;
layout(binding = 1) uniform usamplerBuffer figures;
layout(binding = 2) uniform sampler2D mask;
layout(std430, binding = 0) restrict buffer Keys { uint keys[]; };

#ifdef PRECISE
#define real double
#define real3 dvec3
#define Sides dmat3
#define Rows dmat3x4
#else
#define real float
#define real3 vec3
#define Sides mat3
#define Rows mat3x4
#endif

#ifdef INSTANCED
shared uint visible;
#endif

real3 lengthened(real3 side, real3 fallback, real least) {
    real size = length(side);
    return size < 1e-3 * least ? fallback * least : side * max(least / size, real(1.0));
}

// Makes the figure at least 2 `least` thick in every direction, which also makes a singular map
// invertible. Going from the longest side to the shortest, it lengthens the component of each side
// that is perpendicular to the earlier ones.
Sides thickened(Sides sides, real least) {
    real3 sizes = real3(length(sides[0]), length(sides[1]), length(sides[2]));
    bool y_first = sizes.y > sizes.x && sizes.y >= sizes.z;
    bool z_first = !y_first && sizes.z > sizes.x;
    real3 a = y_first ? sides[1] : z_first ? sides[2] : sides[0];
    real3 b = y_first ? sides[0] : sides[1], c = z_first ? sides[0] : sides[2];
    a = lengthened(a, real3(1.0, 0.0, 0.0), least);
    real3 along = normalize(a);
    real3 b_across = b - along * dot(b, along), c_across = c - along * dot(c, along);
    bool swaps = dot(c_across, c_across) > dot(b_across, b_across);
    real3 second = swaps ? c : b, third = swaps ? b : c, across = swaps ? c_across : b_across;
    real3 perpendicular =
        abs(along.z) < 0.9 ? real3(-along.y, along.x, 0.0) : real3(0.0, -along.z, along.y);
    real3 wide = lengthened(across, normalize(perpendicular), least);
    real3 normal = normalize(cross(along, wide));
    real3 height = normal * dot(third, normal);
    second += wide - across;
    third += lengthened(height, normal, least) - height;
    b = swaps ? third : second;
    c = swaps ? second : third;
    return y_first ? Sides(b, a, c) : z_first ? Sides(c, b, a) : Sides(a, b, c);
}

// The interval of t in which origin + t direction is inside the figure. It is empty if x > y.
vec2 figure_intersect(int figure, real3 origin, real3 direction) {
    if (figure == FIGURE_BALL || figure == FIGURE_DOT) {
        real inverse_square = 1.0 / dot(direction, direction);
        real middle = -dot(origin, direction) * inverse_square;
        real3 closest = origin + middle * direction;
        real discriminant = 1.0 - dot(closest, closest);
        real reach = sqrt(max(discriminant, real(0.0)) * inverse_square);
        return discriminant < 0.0 ? vec2(1.0, 0.0) : vec2(middle - reach, middle + reach);
    }
    real3 inverse_direction =
        1.0 / mix(direction, real3(1e-25), lessThan(abs(direction), real3(1e-25)));
    vec3 enters = vec3(-origin * inverse_direction - abs(inverse_direction));
    vec3 leaves = vec3(-origin * inverse_direction + abs(inverse_direction));
    vec2 span = vec2(max(max(enters.x, enters.y), enters.z), min(min(leaves.x, leaves.y), leaves.z));
    if (figure == FIGURE_WEDGE) {
        real rise = direction.x + direction.y;
        float crossing = float(-(origin.x + origin.y) / (abs(rise) < 1e-25 ? real(1e-25) : rise));
        span = rise <= -1e-25 ? vec2(max(span.x, crossing), span.y)
                              : vec2(span.x, min(span.y, crossing));
    }
    if (pass.masked != 0) {
        vec2 position = vec2(origin.xy + direction.xy * (0.5 * (span.x + span.y)));
        if (figure == FIGURE_MASK && textureLod(mask, 0.5 + 0.5 * position, 0.0).x < 0.5)
            return vec2(1.0, 0.0);
    }
    return span;
}

// Draws every `stride`-th of the figure's pixels, from `start` on.
void figure_draw(int figure, Sides sides, real3 center, ivec4 box, uint key, int start, int stride) {
    real pixel_size = 1.0 / pass.scale;
#ifdef PERSPECTIVE
    // A large figure may come much nearer than its center.
    real depth = abs(sides[0].z) + abs(sides[1].z) + abs(sides[2].z);
    pixel_size *= max(center.z - depth, real(pass.near));
#endif
    float size = float(max(max(length(sides[0]), length(sides[1])), length(sides[2])) / pixel_size);
    float least = clamp(0.02 * size, 0.5, pass.line_radius);
    if (figure == FIGURE_DOT) {
        least = size > 0.0 ? clamp(0.25 * size, 0.5, pass.dot_radius) : pass.dot_radius;
        sides = Sides(0.0);
    }
    sides = thickened(sides, least * pixel_size);

#ifdef PERSPECTIVE
    // From a point l of the lens, x / z becomes (x - l) / z + l.
    Sides shear = Sides(1.0, 0.0, 0.0, 0.0, 1.0, 0.0, pass.lens.z, pass.lens.w, 1.0);
    sides = shear * sides;
    center = shear * center - real3(pass.lens.zw, 0.0);
    real nearest = center.z - abs(sides[0].z) - abs(sides[1].z) - abs(sides[2].z);
    real3 middle = center / max(center.z, real(pass.near));
    real3 reach = abs(sides[0] - middle * sides[0].z) + abs(sides[1] - middle * sides[1].z) +
                  abs(sides[2] - middle * sides[2].z);
    reach = nearest < pass.near ? real3(1e20) : reach / nearest;
#else
    center.z = 0.0;
    real3 middle = center, reach = abs(sides[0]) + abs(sides[1]) + abs(sides[2]);
#endif
    vec2 corner = vec2(box.xy), end = vec2(box.xy + box.zw), shift = pass.lens.xy - 0.5;
    ivec2 low = ivec2(clamp(ceil(vec2((middle - reach).xy) * pass.scale + shift - 0.01), corner, end));
    ivec2 high = ivec2(clamp(floor(vec2((middle + reach).xy) * pass.scale + shift + 1.01), corner, end));
    ivec2 extent = max(high - low, 0);

    Sides to_figure = inverse(sides * pass.scale) * pass.scale;
    real3 eye = -(to_figure * center);
    float per_row = 1.0 / float(max(extent.x, 1));
    for (int i = start; i < extent.x * extent.y; i += stride) {
        int row = int((float(i) + 0.5) * per_row);
        ivec2 pixel = low + ivec2(i - row * extent.x, row);
        vec2 position = (vec2(pixel) - shift) / pass.scale;
        real3 offset = to_figure[0] * position.x + to_figure[1] * position.y;
#ifdef PERSPECTIVE
        vec2 span = figure_intersect(figure, eye, offset + to_figure[2]);
        span.x = max(span.x, pass.clip);
        bool hit = span.x <= span.y && floatBitsToUint(span.x) - pass.code.base < pass.code.span;
        uint hit_key = key_make(pass.code, span.x, key);
#else
        vec2 span = figure_intersect(figure, eye + offset, to_figure[2]);
        bool hit = span.x <= span.y;
        uint hit_key = key;
#endif
        if (hit)
            atomicMin(keys[pixel.y * pass.width + pixel.x], hit_key);
        CONTINUE_IF(i + stride < extent.x * extent.y);
    }
}

void main() {
    int texel = (pass.first_job + group_number()) * RASTER_JOB_TEXELS;
    int lane = int(gl_LocalInvocationID.x);
    Rows rows = Rows(fetch_rows(jobs, texel));
#ifdef PRECISE
    rows += Rows(fetch_rows(jobs, texel + 3));
#endif
    ivec4 box = ivec4(texelFetch(jobs, texel + 6)), work = ivec4(texelFetch(jobs, texel + 7));
    Sides sides = transpose(Sides(rows));
    real3 center = real3(rows[0].w, rows[1].w, rows[2].w);
    uint key = uint(work.w);
#ifndef INSTANCED
    figure_draw(work.z, sides, center, box, key, lane, LANES);
#else
#ifdef PERSPECTIVE
    // Most of a solid is hidden, and an occlusion test costs far less than drawing.
    uint best = key_make(pass.code, max(fetch_floats(jobs, texel + 8).x, pass.near), 0u);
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
