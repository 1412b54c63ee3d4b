// Escape time: the longest path of the reversed automaton along which a pixel's point stays inside
// the bounds. A group is one tile, and starts from the pieces of the cut in that tile's cell.
//
// Where a step leaves the bound, from distance d <= 1 to e > 1, it counts as (1 - d) / (e - d) of a
// step: 0 where the point only just entered the outer bound, and 1 where it only just misses the
// inner one. The bounds are nested, so the greatest value over all paths is continuous.

// Most tiles are far from the set, and none of their start pieces needs a descent. SHALLOW is for
// those, and leaves out the stack.
#ifdef SHALLOW
#define GROUP LANES
#define descent_has_pending() false
#define descent_pop() -1
#define descent_push(node, first, pending, best)
#else
#define GROUP ESCAPE_TILE_PIXELS
#endif

layout(local_size_x = GROUP) in;
layout(binding = 1) uniform usamplerBuffer starts;
layout(binding = 2) uniform usamplerBuffer lists; // where each cell's list begins; then the lists
layout(std430, binding = 0) restrict buffer Count { uint incomplete_pixels; };
// Holds the escape value, the radius in pixels at which the path escaped, the number of its start
// piece, and 1 if the pixel is inside the set.
layout(rgba32f, binding = 0) writeonly uniform image2D field;

// Returns whether the search was cut short.
bool trace(ivec2 pixel, int next, int end) {
    vec2 position = vec2(pixel) + pass.origin.xy;
    top.pending = 0u;
    vec3 best = vec3(-1e30, 1e30, 0.0);
    vec2 leaving = vec2(1.0, 0.0);
    bool inside = false, descends = false;
    int start = 0;

    while (!inside && iterations < MAX_DESCENT_ITERATIONS) {
        DescentNode node;
        ivec2 range;
        float distance = 2.0;
        uint wanted = ~0u;
        int branch = descent_pop();
        if (branch >= 0) {
            node = node_follow(top_node, branch);
            range = branch_range(branch);
            distance = min(node_distance(node), 1.0);
        }
        while (distance > 1.0 && next < end) {
            start = int(texelFetch(lists, next).x);
            wanted = texelFetch(lists, next + 1).x;
            next += 2;
            iterations += 8;
            Linear linear;
            Point shift;
            map_fetch(starts, start * START_TEXELS, linear, shift);
            uvec4 rest = texelFetch(starts, start * START_TEXELS + 3);
            node = node_start(linear, shift, position, uintBitsToFloat(rest.x), uintBitsToFloat(rest.y));
            range = ivec2(rest.zw);
            distance = node_distance(node);
            // Outside the root's bound the value goes on falling, from 1 to 0.
            float outside = node.value - 1.0 + 1.0 / distance;
            if (start == 0 && distance > 1.0)
                best = vec3(outside, node_radius(node) * distance, 0.0);
            CONTINUE_IF(distance > 1.0 && next < end);
        }
        if (distance > 1.0)
            break;
#ifndef SHALLOW
        if (branch < 0)
            descends = fetch_floats(starts, start * START_TEXELS + 4).w != 0.0;
#endif
        float radius = node_radius(node);
        inside = radius <= pass.end;

        float gain = 0.0;
        vec2 exit = vec2(radius, 0.0); // the best step's inner radius, and its fraction
        for (int first = range.x; first < range.x + range.y && !inside; first += 32) {
            uint pending = 0u;
            int closest = 0;
            float least = 1.0;
            uint left = wanted & (~0u >> (32 - min(range.x + range.y - first, 32)));
            for (; left != 0u; left &= left - 1u) {
                int i = findLSB(left);
                vec3 child = child_summary(node, first + i); // its distance, radius and weight
                float fraction = child.x > 1.0 ? (1.0 - distance) / (child.x - distance) : 1.0;
                exit = fraction * child.z > gain ? vec2(child.y, fraction) : exit;
                gain = max(fraction * child.z, gain);
                // A child that ends the search is the closest of all.
                float away = child.x <= 1.0 && child.y <= pass.end ? -1.0 : child.x;
                pending |= away <= 1.0 ? 1u << i : 0u;
                closest = away <= least ? i : closest;
                least = min(away, least);
                CONTINUE_IF((left & left - 1u) != 0u);
            }
            inside = descends && least < 0.0;
            descent_push(node, first, descends ? pending : 0u, closest);
            CONTINUE_IF(first + 32 < range.x + range.y);
        }
        iterations += pass.max_branches + 4;
        if (node.value + gain > best.x) {
            best = vec3(node.value + gain, radius, float(start));
            leaving = vec2(exit.x / radius, exit.y);
        }
        CONTINUE_IF(!inside && (next < end || descent_has_pending()));
    }

    if (pixel.x >= pass.width || pixel.y >= pass.height)
        return false;
    best.y *= pow(max(leaving.x, 1e-6), leaving.y);
    imageStore(field, pixel, inside ? vec4(0.0, 0.0, float(start), 1.0) : vec4(best, 0.0));
    return !inside && (incomplete || iterations >= MAX_DESCENT_ITERATIONS);
}

void main() {
    int tile = pass.first_tile + group_number(), shift = pass.cell_shift;
    int cell = int(texelFetch(lists, pass.order + (tile >> 2 * shift)).x);
    ivec2 within = ivec2(tile, tile >> shift) & (1 << shift) - 1;
    ivec2 corner = ((ivec2(cell % pass.columns, cell / pass.columns) << shift) + within) * ESCAPE_TILE;
    int first = int(texelFetch(lists, cell).x), end = int(texelFetch(lists, cell + 1).x);
    end = corner.x < pass.width && corner.y < pass.height ? end : first;
    uint cut_short = 0u;
    // Neighbouring lanes get a block of 4 x 2 pixels, which tend to follow the same branches.
    for (int i = int(gl_LocalInvocationID.x); i < ESCAPE_TILE_PIXELS; i += GROUP) {
        cut_short += uint(trace(corner + ivec2(i & 3 | i >> 1 & 4, i >> 2 & 1 | i >> 3 & 6), first, end));
        CONTINUE_IF(i + GROUP < ESCAPE_TILE_PIXELS);
    }
    if (cut_short != 0u)
        atomicAdd(incomplete_pixels, cut_short);
}
