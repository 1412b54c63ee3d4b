// The pixels of capsules or TRIANGLES. Every write is an atomic or, maximum or minimum, so the order
// of the marks does not matter.
//
// A flat pixel is three words: a bit for each sample that any mark covers; the key of the mark of
// the highest rank; and the key of the mark that covers most. With SOLID it is two keys of the
// nearest hit, one with its colour and one with its normal.

layout(std430, binding = 0) restrict buffer Cells { uint cells[]; };

const float WELD = 2e-3; // in pixels: triangles grow by this, so that rounding opens no cracks

uint color_number(LineMark mark, float along) {
    float tone = TRIANGLE ? mark.a.w : mix(mark.c.x, mark.c.y, along);
    return uint(mark.color != LINE_BY_TONE ? mark.color : int(clamp(tone, 0.0, 1.0) * (LINE_TONES - 1)));
}

#ifdef SOLID
// A ray enters a cylinder sqrt(r^2 - h^2) / tan(angle) along the axis before their closest approach,
// where they are h apart. The ball about that point of the axis, or about the nearest end, is
// entered at the same place. Returns the distance, or 0.
float capsule_hit(vec4 a, vec4 b, vec3 ray, out vec3 normal, out float along) {
    vec3 axis = b.xyz - a.xyz;
    float rise = dot(axis, ray);
    vec3 start = a.xyz - dot(a.xyz, ray) * ray, across = axis - rise * ray;
    float span = max(dot(across, across), 1e-30), closest = -dot(start, across) / span;
    float radius = mix(a.w, b.w, clamp(closest, 0.0, 1.0));
    vec3 gap = start + closest * across;
    float inside = sqrt(max(radius * radius - dot(gap, gap), 0.0) / span);
    along = clamp(closest - inside * rise * inversesqrt(max(dot(axis, axis), 1e-30)), 0.0, 1.0);
    radius = mix(a.w, b.w, along);
    gap = start + along * across;
    float chord = radius * radius - dot(gap, gap), back = sqrt(max(chord, 0.0));
    normal = -(gap + back * ray) / radius;
    return chord < 0.0 ? 0.0 : dot(a.xyz, ray) + along * rise - back;
}
#else
// A rank-1 lattice with one sample in each of 32 rows and columns.
#define SAMPLE(i) (vec2(float(i) + 0.5, float((i) * 7 % 32) + 0.5) / 32.0)
#define FOUR(F, i) (F(i) | F(i + 1) | F(i + 2) | F(i + 3))
#define SIXTEEN(F, i) (FOUR(F, i) | FOUR(F, i + 4) | FOUR(F, i + 8) | FOUR(F, i + 12))
#define EVERY_SAMPLE(F) (SIXTEEN(F, 0) | SIXTEEN(F, 16))

// `offset` runs from the first end to the point, and `pace` is the axis over its length squared.
bool capsule_holds(vec2 offset, vec2 axis, vec2 pace, vec2 radii) {
    float along = clamp(dot(offset, pace), 0.0, 1.0), radius = radii.x + along * radii.y;
    vec2 gap = offset - along * axis;
    return dot(gap, gap) <= radius * radius;
}
#endif

// Gives the distances of a point inside a triangle's three edges as vec3(point, 1) * edges.
mat3 triangle_edges(vec2 a, vec2 b, vec2 c) {
    vec2 u = b - a, v = c - b, w = a - c;
    precise float area = u.x * v.y - u.y * v.x; // fused, it is not 0 where two corners meet
    float turn = sign(area);
    u = turn * normalize(vec2(-u.y, u.x));
    v = turn * normalize(vec2(-v.y, v.x));
    w = turn * normalize(vec2(-w.y, w.x));
    return turn == 0.0 ? mat3(0, 0, -1, 0, 0, -1, 0, 0, -1)
                       : mat3(u, WELD - dot(u, a), v, WELD - dot(v, b), w, WELD - dot(w, c));
}

bool triangle_holds(mat3 edges, vec2 point) {
    vec3 inside = vec3(point, 1.0) * edges;
    return min(min(inside.x, inside.y), inside.z) >= 0.0;
}

// `offset` runs from the mark's first point to the pixel's corner.
void pixel_draw(LineMark mark, ivec2 pixel, vec2 offset, vec2 axis, mat3 edges) {
    int at = (pixel.y - pass.window.y) * pass.window.z + pixel.x - pass.window.x;
#ifdef SOLID
    vec3 ray = normalize(vec3((vec2(pixel) + 0.5 - pass.lens.xy) / pass.scale, 1.0)), normal;
    float along = 0.0, depth;
    if (TRIANGLE) {
        normal = normalize(cross(normalize(mark.b.xyz - mark.a.xyz), normalize(mark.c.xyz - mark.a.xyz)));
        normal = dot(normal, ray) > 0.0 ? -normal : normal;
        depth = clamp(ray.z * dot(normal, mark.a.xyz) / dot(normal, ray),
                      min(min(mark.a.z, mark.b.z), mark.c.z), max(max(mark.a.z, mark.b.z), mark.c.z));
        depth = triangle_holds(edges, offset + 0.5) ? depth : 0.0;
    } else {
        depth = ray.z * capsule_hit(mark.a, mark.b, ray, normal, along);
    }
    if (depth > pass.near && floatBitsToUint(depth) - pass.code.base < pass.code.span) {
        uint mask = (1u << pass.code.color_bits) - 1u;
        atomicMin(cells[2 * at], key_make(pass.code, depth, color_number(mark, along) & mask));
        uint noise = hash(pixel, floatBitsToUint(pass.lens.x));
        atomicMin(cells[2 * at + 1], key_make(pass.code, depth, normal_pack(normal, ray, noise) & mask));
    }
#else
    // The samples cover only a shown pixel in the middle of this one, so the mark is enlarged about that.
    offset = offset * pass.upsampling + 0.5 * (pass.upsampling - 1.0);
    axis *= pass.upsampling;
    edges = mat3(edges[0].xy, edges[0].z * pass.upsampling, edges[1].xy, edges[1].z * pass.upsampling,
                 edges[2].xy, edges[2].z * pass.upsampling);
    vec2 pace = axis / max(dot(axis, axis), 1e-12);
    vec2 radii = pass.scale * pass.upsampling * vec2(mark.a.w / mark.a.z, mark.b.w / mark.b.z - mark.a.w / mark.a.z);
#define IN_TRIANGLE(i) (triangle_holds(edges, offset + SAMPLE((i))) ? 1u << (i) : 0u)
#define IN_CAPSULE(i) (capsule_holds(offset + SAMPLE((i)), axis, pace, radii) ? 1u << (i) : 0u)
    uint covered = TRIANGLE ? EVERY_SAMPLE(IN_TRIANGLE) : EVERY_SAMPLE(IN_CAPSULE);
    if (covered != 0u) {
        uint color = color_number(mark, clamp(dot(offset + 0.5, pace), 0.0, 1.0));
        uint rank = uint(clamp(TRIANGLE ? mark.b.w : mark.c.z, 0.0, 1.0) * 16383.0);
        uint count = uint(bitCount(covered));
        atomicOr(cells[3 * at], covered);
        atomicMax(cells[3 * at + 1], rank << 18 | count << 12 | color);
        atomicMax(cells[3 * at + 2], count << 26 | rank << 12 | color);
    }
#endif
}
