// A node is a piece as one pixel sees it. Its `distance` is 1 on the surface of the piece's bound,
// which is a ball of radius 1 in the coordinates of its state.

PARAMETERS(EscapePass);
layout(binding = 0) uniform usamplerBuffer branches;

#ifdef SLICE
#define Point vec3
#define Linear mat3
#else
#define Point vec2
#define Linear mat2
#endif

void map_fetch(usamplerBuffer table, int texel, out Linear linear, out Point shift) {
    vec4 x = fetch_floats(table, texel), y = fetch_floats(table, texel + 1);
#ifdef SLICE
    vec4 z = fetch_floats(table, texel + 2);
    linear = transpose(mat3(x.xyz, y.xyz, z.xyz));
    shift = vec3(x.w, y.w, z.w);
#else
    linear = mat2(x.x, y.x, x.y, y.y);
    shift = vec2(x.w, y.w);
#endif
}

#ifdef SIMILAR
// The tables hold inverse maps, which carry the pixel's point back into the piece's coordinates.
// `size` is the bound's radius in pixels.
#define DescentNode SimilarityNode
struct SimilarityNode {
    Point point;
    float size, value;
};

DescentNode node_start(Linear linear, Point shift, vec2 pixel, float size, float value) {
    return DescentNode(linear * Point(vec3(pixel, 0.0)) + shift, size, value);
}

DescentNode node_child(DescentNode node, Linear linear, Point shift, float ratio, float weight) {
    return DescentNode(linear * node.point + shift, node.size * ratio, node.value + weight);
}

float node_radius(DescentNode node) {
    return node.size;
}

float node_distance(DescentNode node) {
    float square = node.size * node.size;
    return sqrt(dot(node.point, node.point) * (square / (square + pass.thickness * pass.thickness)));
}
#else
// A flat map has no inverse, so here the tables hold the maps themselves, and the node is the
// bound's image relative to the pixel, in units of `start_size` pixels. The distance is still that
// of the inverse image, |M^-1 c|, but M M^T + t^2 replaces M M^T, which thickens the bound by t.
#define DescentNode AffineNode
struct AffineNode {
    Linear shape;
    Point center;
    float value;
};

float start_size; // is the same for all nodes of one descent, so the stack need not hold it

DescentNode node_start(Linear linear, Point shift, vec2 pixel, float size, float value) {
    start_size = size;
    return DescentNode(linear, shift - Point(vec3(pixel, 0.0)) / size, value);
}

DescentNode node_child(DescentNode node, Linear linear, Point shift, float ratio, float weight) {
    return DescentNode(node.shape * linear, node.center + node.shape * shift, node.value + weight);
}

float node_radius(DescentNode node) {
    Linear square = node.shape * transpose(node.shape);
#ifdef SLICE
    vec3 sums = vec3(1.0) * mat3(abs(square[0]), abs(square[1]), abs(square[2]));
    return start_size * sqrt(max(max(sums.x, sums.y), sums.z));
#else
    float spread = length(vec2(0.5 * (square[0].x - square[1].y), square[0].y));
    return start_size * sqrt(0.5 * (square[0].x + square[1].y) + spread);
#endif
}

// The adjugate and the determinant are expanded into sums of squares, which lose no digits when the
// bound is a sliver.
float node_distance(DescentNode node) {
    Linear m = node.shape;
    Point c = node.center;
    float t = max(pass.thickness / start_size, 1e-5);
    t *= t;
#ifdef SLICE
    mat3 faces = mat3(cross(m[1], m[2]), cross(m[2], m[0]), cross(m[0], m[1]));
    vec3 heights = c * faces, sides[3] = vec3[](cross(m[0], c), cross(m[1], c), cross(m[2], c));
    float volume = dot(m[0], faces[0]);
    float numerator = dot(heights, heights) +
                      t * (dot(sides[0], sides[0]) + dot(sides[1], sides[1]) +
                           dot(sides[2], sides[2]) + t * dot(c, c));
    float denominator =
        volume * volume +
        t * (dot(faces[0], faces[0]) + dot(faces[1], faces[1]) + dot(faces[2], faces[2]) +
             t * (dot(m[0], m[0]) + dot(m[1], m[1]) + dot(m[2], m[2]) + t));
#else
    vec2 heights = vec2(c.y, -c.x) * m;
    float area = determinant(m);
    float numerator = dot(heights, heights) + t * dot(c, c);
    float denominator = area * area + t * (dot(m[0], m[0]) + dot(m[1], m[1]) + t);
#endif
    return sqrt(numerator / denominator);
}
#endif

DescentNode node_follow(DescentNode node, int branch) {
    Linear linear;
    Point shift;
    map_fetch(branches, branch * BRANCH_TEXELS, linear, shift);
    vec2 step = fetch_floats(branches, branch * BRANCH_TEXELS + 3).xy;
    return node_child(node, linear, shift, step.x, step.y);
}

// A child's distance, radius and weight.
vec3 child_summary(DescentNode node, int branch) {
#if defined(SIMILAR) && !defined(SLICE)
    // A similarity's rotation changes no distance, so one texel is enough: the child's center, its
    // ratio and its weight.
    vec4 child = fetch_floats(branches, branch * BRANCH_TEXELS + 4);
    vec2 offset = (node.point - child.xy) * node.size;
    float radius = node.size * child.z;
    return vec3(sqrt(dot(offset, offset) / (radius * radius + pass.thickness * pass.thickness)), radius, child.w);
#else
    DescentNode child = node_follow(node, branch);
    return vec3(node_distance(child), node_radius(child), fetch_floats(branches, branch * BRANCH_TEXELS + 3).y);
#endif
}
