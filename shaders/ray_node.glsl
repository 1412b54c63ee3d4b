// A node is a piece as one pixel's ray sees it: in a space, measured in pixels, where the ray is the z
// axis. It is kept as the image of its state's bound, not as the ray's inverse image, so that a flat
// piece is no special case.

PARAMETERS(RayPass);
layout(binding = 0) uniform usamplerBuffer branches;

#define DescentNode RayNode
struct RayNode {
    mat3 shape;
    vec3 center;
};

RayNode node_follow(RayNode node, int branch) {
    mat3x4 rows = fetch_rows(branches, branch * BRANCH_TEXELS);
    return RayNode(node.shape * transpose(mat3(rows)),
                node.center + node.shape * vec3(rows[0].w, rows[1].w, rows[2].w));
}

const float MISS = 1e30;

// The depth, past `near`, at which the ray enters the node's box, thickened by `thickness`. The ray
// must also pass through the silhouette of the node's ball, which is the only tight bound of a
// sliver. `size` is set to the longest half side.
float node_entry(RayNode node, vec4 extents, float thickness, float near, out float size) {
    mat3 m = node.shape;
    vec3 c = node.center;
    mat3 sides = mat3(m[0] * extents.x, m[1] * extents.y, m[2] * extents.z);
    size = sqrt(max(max(dot(sides[0], sides[0]), dot(sides[1], sides[1])), dot(sides[2], sides[2])));

    vec3 x = extents.w * vec3(m[0].x, m[1].x, m[2].x), y = extents.w * vec3(m[0].y, m[1].y, m[2].y);
    vec3 heights = x * c.y - y * c.x, areas = cross(x, y);
    float t = 2.0 * thickness * thickness;
    bool hit = dot(heights, heights) + t * dot(c.xy, c.xy) <=
               1.1 * (dot(areas, areas) + t * (dot(x, x) + dot(y, y) + t));
    vec3 reach = abs(sides[0]) + abs(sides[1]) + abs(sides[2]) + vec3(thickness, thickness, 0.0);
    hit = hit && abs(c.x) <= reach.x && abs(c.y) <= reach.y;

    // Each pair of faces is a slab |n . (p - c)| <= w, and the ray's points are p = (0, 0, z).
    mat3 normals = transpose(mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1])));
    // A sliver's normals are only rounding errors, which the last term outweighs.
    vec3 slack = abs(determinant(m)) * extents.xyz + 1e-20 +
                 2e-6 * (size + 1.0) * (dot(m[0], m[0]) + dot(m[1], m[1]) + dot(m[2], m[2]));
    vec3 offset = normals[0] * c.x + normals[1] * c.y;
    vec3 wide = slack + thickness * (abs(normals[0]) + abs(normals[1]));
    vec3 per_depth = 1.0 / mix(normals[2], vec3(1e-30), lessThan(abs(normals[2]), vec3(1e-30)));
    vec3 enter = offset * per_depth - wide * abs(per_depth), leave = offset * per_depth + wide * abs(per_depth);
    float first = c.z + max(max(enter.x, enter.y), max(enter.z, -reach.z));
    float last = c.z + min(min(leave.x, leave.y), min(leave.z, reach.z));
    first = max(first, near);
    return hit && first <= last + 1e-3 ? first : MISS;
}
