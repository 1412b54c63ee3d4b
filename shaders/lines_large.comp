// Draws the marks that lines_transform.comp has queued, one part a group. A part is some of the
// blocks in a mark's box. Blocks, and then their tiles, are skipped if the mark misses them, and the
// invocations share the pixels of each tile that is left.

layout(binding = 1) uniform usamplerBuffer counts;
layout(binding = 2) uniform usamplerBuffer queue;

const int TILE_SIDE = 8, BLOCK_TILES = LINE_BLOCK_SIDE / TILE_SIDE;

// The plane through the eye and an edge, as a distance in pixels from the line in which it is seen.
vec3 edge_plane(vec3 from, vec3 to, float turn) {
    vec3 normal = turn * cross(from, to - from);
    return vec3(normal.xy, normal.z * pass.scale) / max(length(normal.xy), 1e-30) + vec3(0.0, 0.0, WELD);
}

// Like triangle_edges, about the picture's axis, for corners that may lie behind the eye (Olano and
// Greer, 1997).
mat3 homogeneous_edges(vec3 a, vec3 b, vec3 c) {
    float turn = sign(dot(a, cross(b - a, c - a)));
    return turn == 0.0 ? mat3(0, 0, -1, 0, 0, -1, 0, 0, -1)
                       : mat3(edge_plane(a, b, turn), edge_plane(b, c, turn), edge_plane(c, a, turn));
}

// False only if the mark misses the square. A capsule is sheared so that the ray through the square's
// middle becomes the z axis, and its distance from that axis is compared with the square's reach.
bool square_may_touch(LineMark mark, vec2 origin, mat3 edges, ivec2 corner, int side) {
    vec2 middle = vec2(corner) + 0.5 * float(side);
    float reach = 0.71 * float(side);
    if (TRIANGLE)
        return all(greaterThan(vec3(middle - origin, 1.0) * edges, vec3(-reach)));
    vec2 slope = (middle - pass.lens.xy) / pass.scale;
    vec2 start = mark.a.xy - slope * mark.a.z, axis = mark.b.xy - slope * mark.b.z - start;
    float along = clamp(-dot(start, axis) / max(dot(axis, axis), 1e-30), 0.0, 1.0);
    float radius = max(mark.a.w, mark.b.w), depth = max(mark.a.z, mark.b.z);
#ifdef SOLID
    depth += radius;
    radius *= sqrt(1.0 + dot(slope, slope));
#endif
    return length(start + along * axis) <= radius + reach / pass.scale * depth;
}

void part_draw(LineMark mark, int part, int parts) {
    vec2 origin = project(mark.a.xyz), axis = project(mark.b.xyz) - origin;
    mat3 edges = mat3(0.0);
    if (triangle_crosses_near(mark)) {
        origin = pass.lens.xy;
        edges = homogeneous_edges(mark.a.xyz, mark.b.xyz, mark.c.xyz);
    } else if (TRIANGLE) {
        edges = triangle_edges(vec2(0.0), axis, project(mark.c.xyz) - origin);
    }
    ivec4 bounds = unclipped_bounds(mark);
    ivec2 blocks = bounds_blocks(bounds);
    for (int block = part; block < blocks.x * blocks.y; block += parts) {
        ivec2 corner = bounds.xy + LINE_BLOCK_SIDE * ivec2(block % blocks.x, block / blocks.x);
        if (!square_may_touch(mark, origin, edges, corner, LINE_BLOCK_SIDE))
            continue;
        ivec2 tiles = min((bounds.zw - corner + TILE_SIDE - 1) / TILE_SIDE, BLOCK_TILES);
        for (int tile = 0; tile < tiles.x * tiles.y; tile++) {
            ivec2 first = corner + TILE_SIDE * ivec2(tile % tiles.x, tile / tiles.x);
            if (!square_may_touch(mark, origin, edges, first, TILE_SIDE))
                continue;
            for (int i = int(gl_LocalInvocationID.x); i < TILE_SIDE * TILE_SIDE; i += LANES) {
                ivec2 pixel = first + ivec2(i % TILE_SIDE, i / TILE_SIDE);
                if (all(lessThan(pixel, bounds.zw)))
                    pixel_draw(mark, pixel, vec2(pixel) - origin, axis, edges);
            }
        }
    }
}

void main() {
    int count = int(texelFetch(counts, LINE_COUNT_PARTS).x);
    for (int i = int(gl_WorkGroupID.x); i < count; i += int(gl_NumWorkGroups.x)) {
        uvec2 entry = uvec2(texelFetch(queue, 2 * i).x, texelFetch(queue, 2 * i + 1).x);
        part_draw(mark_shear(mark_fetch(int(entry.x))), int(entry.y & 0xffffu), int(entry.y >> 16));
    }
}
