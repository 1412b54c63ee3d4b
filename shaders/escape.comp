// Escape time: the longest path of the reversed automaton along which a pixel's point stays inside
// the bounds. A group is one tile, and starts from that tile's pieces of the cut.
//
// Where a step leaves the bound, from distance d <= 1 to e > 1, it counts as (1 - d) / (e - d) of a
// step: 0 where the point only just entered the outer bound, and 1 where it only just misses the
// inner one. The bounds are nested, so the greatest value over all paths is continuous.

layout(local_size_x = ESCAPE_TILE, local_size_y = ESCAPE_TILE) in;
layout(binding = 1) uniform usamplerBuffer starts;
layout(binding = 2) uniform usamplerBuffer lists; // where each tile's list begins; then the lists
layout(std430, binding = 0) restrict buffer Count { uint incomplete_pixels; };
// The value; the radius in pixels at which the path left; the start that it took; and 1 if inside.
layout(rgba32f, binding = 0) writeonly uniform image2D field;

void main() {
    int tile = pass.first_tile + int(gl_WorkGroupID.x);
    ivec2 pixel = ivec2(tile % pass.columns, tile / pass.columns) * ESCAPE_TILE + ivec2(gl_LocalInvocationID.xy);
    vec2 place = vec2(pixel) + pass.origin.xy;
    int next = int(texelFetch(lists, tile).x), end = int(texelFetch(lists, tile + 1).x);
    top.pending = 0u;
    vec3 best = vec3(-1e30, 1e30, 0.0);
    bool inside = false, descends = false;
    int start = 0;

    while (!inside && turns < DESCENT_TURNS) {
        Node node;
        ivec2 range;
        float distance = 2.0;
        int branch = descent_pop();
        if (branch >= 0) {
            node = node_follow(top.node, branch);
            range = branch_range(branch);
            distance = min(node_distance(node), 1.0);
        }
        for (; distance > 1.0 && next < end; next++, turns++) {
            start = int(texelFetch(lists, next).x);
            Matrix linear;
            Point shift;
            map_fetch(starts, start * START_TEXELS, linear, shift);
            uvec4 rest = texelFetch(starts, start * START_TEXELS + 3);
            node = node_start(linear, shift, place, uintBitsToFloat(rest.x), uintBitsToFloat(rest.y));
            range = ivec2(rest.zw);
            distance = node_distance(node);
            // Outside the root's bound the value goes on falling, from 1 to 0.
            float outside = node.value - 1.0 + 1.0 / distance;
            if (start == 0 && distance > 1.0)
                best = vec3(outside, node_radius(node) * distance, 0.0);
        }
        if (distance > 1.0)
            break;
        if (branch < 0)
            descends = fetch_floats(starts, start * START_TEXELS + 4).w != 0.0;
        float radius = node_radius(node);
        inside = radius <= pass.end;

        float gain = 0.0, part = 0.0, inner = radius;
        for (int first = range.x; first < range.x + range.y && !inside; first += 32) {
            uint pending = 0u;
            int closest = 0, count = min(range.x + range.y - first, 32);
            float least = 1.0;
            for (int i = 0; i < count; i++) {
                Node child = node_follow(node, first + i);
                float away = node_distance(child);
                float fraction = away > 1.0 ? (1.0 - distance) / (away - distance) : 1.0;
                float step = fraction * fetch_floats(branches, (first + i) * BRANCH_TEXELS + 3).y;
                bool better = step > gain;
                part = better ? fraction : part;
                inner = better ? node_radius(child) : inner;
                gain = max(step, gain);
                pending |= away <= 1.0 && descends ? 1u << i : 0u;
                closest = away <= least ? i : closest;
                least = min(away, least);
            }
            turns += count + 4;
            descent_push(node, first, pending, closest);
        }
        if (node.value + gain > best.x)
            best = vec3(node.value + gain, radius * pow(max(inner / radius, 1e-6), part), float(start));
    }

    if (pixel.x >= pass.width || pixel.y >= pass.height)
        return;
    if (!inside && (incomplete || turns >= DESCENT_TURNS))
        atomicAdd(incomplete_pixels, 1u);
    imageStore(field, pixel, inside ? vec4(0.0, 0.0, float(start), 1.0) : vec4(best, 0.0));
}
