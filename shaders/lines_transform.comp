// Takes a drawing's marks from the model's coordinates to camera space, one an invocation: grows,
// widens and culls them as tessellator.c and partial_growth.c do on the host. The records are
// LineStrokes, or with TRIANGLES LineMarks. A mark that is large on the screen is hidden from
// lines_draw.comp, and its parts are queued for lines_large.comp.

layout(std430, binding = 0) restrict writeonly buffer Marks { uvec4 marks[]; };
layout(std430, binding = 1) restrict buffer Counts { uint counts[]; };
layout(std430, binding = 2) restrict writeonly buffer Queue { uvec2 queue[]; };

const int MAX_SMALL_PIXELS = 256, PART_BLOCKS = 2, MAX_PARTS = 2048;

vec3 to_camera(vec4 point) {
    return vec4(point.xyz, 1.0) * mat3x4(pass.rows[0], pass.rows[1], pass.rows[2]);
}

float plant_age(vec3 point) {
    return min(distance(point, pass.style.root.xyz) * pass.style.root.w, 1.0) / (1.0 + LINE_OPENING);
}

#ifdef TRIANGLES
// Returns false if nothing of the mark has grown.
bool mark_transform(int index, out LineMark mark) {
    mark = mark_fetch(index);
    vec3 a = to_camera(mark.a), b = to_camera(mark.b), c = to_camera(mark.c);
    float open = 1.0;
    if (pass.grown < 1.0)
        open = pass.style.plant != 0
                   ? clamp((pass.grown - plant_age(a)) * (1.0 + LINE_OPENING) / LINE_OPENING, 0.0, 1.0)
                   : float(mark.b.w < pass.grown);
    mark.a.xyz = a;
    mark.b.xyz = open < 1.0 ? a + open * (b - a) : b;
    mark.c.xyz = open < 1.0 ? a + open * (c - a) : c;
    return open > 0.0;
}
#else
float end_radius(float width, float share, int is_dot, float depth, float factor) {
    depth = max(depth, pass.near);
    return max(factor * line_radius(pass.style, width, share, is_dot, depth),
               pass.style.min_radius * depth);
}

// Returns false if nothing of the mark has grown.
bool mark_transform(int index, out LineMark mark) {
    int at = index * LINE_STROKE_TEXELS;
    vec4 from = fetch_floats(records, at), to = fetch_floats(records, at + 1);
    vec3 own = fetch_floats(records, at + 2).xyz;
    ivec2 rest = ivec2(texelFetch(records, at + 3).xy);
    vec3 a = to_camera(from), b = to_camera(to), root = pass.style.root.xyz;
    vec2 ages = own.xy, factors = vec2(1.0);
    if (pass.grown < 1.0 && pass.style.plant != 0) {
        ages = vec2(plant_age(a), plant_age(b));
        factors = max(sqrt(max(pass.grown - ages, 0.0) / (1.0 - ages)), LINE_MIN_RADIUS_FACTOR);
    }
    bool begun = pass.grown >= 1.0 || ages.x < pass.grown;
    if (begun && pass.grown < 1.0 && ages.y > pass.grown)
        b = a + (b - a) * ((pass.grown - ages.x) / (ages.y - ages.x));
    float width = own.z * pass.width_factor;
    mark = LineMark(vec4(a, end_radius(width, from.w, rest.y, a.z, factors.x)),
                    vec4(b, end_radius(width, to.w, rest.y, b.z, factors.y)),
                    vec4(line_tone(pass.style, own.x, from.w, distance(a, root)),
                         line_tone(pass.style, own.y, to.w, distance(b, root)),
                         line_rank(pass.style, own.x, from.w), 0.0),
                    rest.x, 0, 1);
    return begun;
}
#endif

// Whether the mark lies wholly behind the near plane, or beyond one side of the window.
bool mark_is_culled(LineMark mark) {
    vec3 a = mark.a.xyz, b = mark.b.xyz, c = TRIANGLE ? mark.c.xyz : a;
    float radius = TRIANGLE ? 0.0 : max(mark.a.w, mark.b.w);
    vec2 low = (vec2(pass.window.xy) - pass.lens.xy) / pass.scale;
    vec2 high = low + vec2(pass.window.zw) / pass.scale;
    vec2 room = radius * (1.0 + max(abs(low), abs(high)));
    vec2 above = max(max(a.xy - low * a.z, b.xy - low * b.z), c.xy - low * c.z);
    vec2 below = max(max(high * a.z - a.xy, high * b.z - b.xy), high * c.z - c.xy);
    return max(max(a.z, b.z), c.z) + radius < pass.near ||
           any(lessThan(min(above, below) + room, vec2(0.0)));
}

// The queue has a slot for every mark, and LINE_SPARE_PARTS more. When those run out a mark is
// queued in one part, which is slower but draws the same pixels.
void mark_enqueue(int index, ivec2 blocks) {
    uint parts = uint(min((blocks.x * blocks.y + PART_BLOCKS - 1) / PART_BLOCKS, MAX_PARTS));
    if (parts > 1u && atomicAdd(counts[LINE_COUNT_SPARES], parts - 1u) + parts - 1u > LINE_SPARE_PARTS)
        parts = 1u;
    uint first = atomicAdd(counts[LINE_COUNT_PARTS], parts);
    atomicMax(counts[0], min(first + parts, 65535u));
    for (uint part = 0u; part < parts; part++)
        queue[first + part] = uvec2(index, parts << 16 | part);
}

void main() {
    int index = (pass.first_group + group_number()) * LANES + int(gl_LocalInvocationID.x);
    if (index >= pass.count)
        return;
    if (index == 0)
        counts[1] = counts[2] = 1u;
    LineMark mark;
    bool shown = mark_transform(index, mark), small = false;
    LineMark seen = mark_shear(mark);
    if (shown && !mark_is_culled(seen)) {
        ivec4 bounds = unclipped_bounds(seen);
        ivec2 size = max(bounds.zw - bounds.xy, 0);
        small = size.x * size.y <= MAX_SMALL_PIXELS && !triangle_crosses_near(seen);
        if (!small && size.x * size.y > 0)
            mark_enqueue(index, bounds_blocks(bounds));
    }
    int at = index * LINE_MARK_TEXELS;
    marks[at] = floatBitsToUint(mark.a);
    marks[at + 1] = floatBitsToUint(mark.b);
    marks[at + 2] = floatBitsToUint(mark.c);
    marks[at + 3] = uvec4(mark.color, small ? 0 : 1, 1, 0); // part 1 of 1 has no pixels
}
