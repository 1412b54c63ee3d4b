// The nearest hit of a pixel's ray inside one piece of the cut, by descent through the bounds (Hart and
// DeFanti, 1991). A bound that is as small as a pixel counts as solid.

layout(local_size_x = RAY_GROUP) in;
layout(binding = 1) uniform usamplerBuffer jobs;
layout(binding = 2) uniform usamplerBuffer group_jobs; // the number of each group's job
layout(std430, binding = 0) restrict buffer Keys { uint keys[]; };
layout(std430, binding = 1) restrict buffer Count { uint incomplete_pixels; };

void main() {
    int group = pass.first_group + group_number();
    int texel = int(texelFetch(group_jobs, group).x) * RAY_JOB_TEXELS;
    ivec4 box = ivec4(texelFetch(jobs, texel + 3)), rest = ivec4(texelFetch(jobs, texel + 5));
    int index = (group - rest.z) * RAY_GROUP + int(gl_LocalInvocationID.x);
    if (index >= box.z * box.w)
        return;
    int row = index / box.z, column = index - row * box.z;
    int at = (box.y + row) * pass.width + box.x + column;

    // Depths are measured in pixels from the piece's center.
    mat3x4 rows = fetch_rows(jobs, texel);
    float middle = rows[2].w, per_depth = 1.0 / (middle * pass.pixel);
    rows[0] = (rows[0] - (float(column) + pass.sample_x) * rows[2]) / middle;
    rows[1] = (rows[1] - (float(row) + pass.sample_y) * rows[2]) / middle;
    rows[2] *= per_depth;
    RayNode node = RayNode(transpose(mat3(rows)), vec3(rows[0].w, rows[1].w, 0.0));
    float near = (pass.near - middle) * per_depth, thickness = fetch_floats(jobs, texel + 6).x, size;
    // The search can stop at the depth that another piece has drawn. That depth has lost some bits,
    // hence the margin.
    uint known = keys[at];
    float limit = known == NO_KEY ? 0.5 * MISS
                                  : (key_depth(pass.code, known + (1u << pass.code.color_bits)) - middle) * per_depth + 0.01;
    float nearest = limit;

    float entry = node_entry(node, fetch_floats(jobs, texel + 4), thickness, near, size);
    ivec2 range = rest.xy;
    top.pending = 0u;
    while (iterations < MAX_DESCENT_ITERATIONS) {
        if (entry < nearest && size <= pass.end) {
            nearest = entry;
        } else if (entry < nearest) {
            for (int first = range.x; first < range.x + range.y; first += 32) {
                uint pending = 0u;
                int closest = 0, count = min(range.x + range.y - first, 32);
                float least = MISS;
                for (int i = 0; i < count; i++) {
                    vec4 extents = fetch_floats(branches, (first + i) * BRANCH_TEXELS + 4);
                    entry = node_entry(node_follow(node, first + i), extents, thickness, near, size);
                    nearest = size <= pass.end ? min(entry, nearest) : nearest;
                    bool open = entry < nearest;
                    pending |= open ? 1u << i : 0u;
                    closest = open && entry < least ? i : closest;
                    least = open ? min(entry, least) : least;
                    CONTINUE_IF(i + 1 < count);
                }
                descent_push(node, first, pending, closest);
                CONTINUE_IF(first + 32 < range.x + range.y);
            }
        }
        iterations += pass.max_branches + 4;
        int branch = descent_pop();
        if (branch < 0)
            break;
        node = node_follow(top_node, branch);
        range = branch_range(branch);
        entry = node_entry(node, fetch_floats(branches, branch * BRANCH_TEXELS + 4), thickness, near, size);
    }

    if (incomplete || iterations >= MAX_DESCENT_ITERATIONS)
        atomicAdd(incomplete_pixels, 1u);
    float hit = middle + nearest / per_depth;
    if (nearest < limit && floatBitsToUint(hit) - pass.code.base < pass.code.span)
        atomicMin(keys[at], key_make(pass.code, hit, uint(rest.w)));
}
