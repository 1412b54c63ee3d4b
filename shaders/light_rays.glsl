// Rays among the occluders. Their tree is stored in depth-first order, and a node says where to go on if
// the ray misses it, so no stack is needed.

layout(local_size_x = TRACE_TILE, local_size_y = TRACE_TILE) in;
PARAMETERS(TracePass);
// Six half floats of a box, and that next node; or for a leaf, the complement of its occluder's number.
layout(binding = 0) uniform usamplerBuffer nodes;
layout(binding = 1) uniform usamplerBuffer occluders;
layout(binding = 2) uniform usamplerBuffer voxels;

// Voxels are coarser than the surface that a ray leaves, and stand out of it. So the ray meets them from
// a little above its start, and passes through the first few.
const float VOXEL_LIFT = 1.1, VOXEL_SKIP = 2.0;
const int MAX_VOXEL_STEPS = 64;

struct Ray {
    vec3 origin, direction;
    vec3 lift; // the normal of the surface that it leaves, or 0
};

struct Hit {
    float distance;
    int occluder, material; // the first is -1 for none; the second that of a voxel, or 0
    vec3 normal;            // in the occluder's cube, and of either sign
};

vec3 safe_inverse(vec3 direction) {
    return 1.0 / mix(direction, vec3(1e-20), lessThan(abs(direction), vec3(1e-20)));
}

// Steps from the face of one empty cube of voxels to that of the next.
void voxels_march(Ray ray, int first, int number, float enter, float leave, vec3 face, inout Hit hit) {
    float side = float(pass.voxel_side);
    vec3 origin = (ray.origin + 1.0) * (0.5 * side), direction = ray.direction * (0.5 * side);
    vec3 inverse = safe_inverse(direction), ahead = step(0.0, inverse), stride = abs(inverse);
    float voxel = min(min(stride.x, stride.y), stride.z), along = max(enter, VOXEL_SKIP * voxel);
    for (int i = 0; i < MAX_VOXEL_STEPS && along < leave; i++) {
        vec3 cell = clamp(floor(origin + (along + 0.01 * voxel) * direction), 0.0, side - 1.0);
        int value = int(texelFetch(voxels, first + int((cell.z * side + cell.y) * side + cell.x)).x);
        if (value >= VOXEL_FULL) {
            hit = Hit(along, number, value - VOXEL_FULL, face);
            break;
        }
        vec3 exits = (cell + ahead - origin) * inverse + float(value - 1) * stride;
        float next = min(min(exits.x, exits.y), exits.z);
        face = step(exits, vec3(next));
        along = max(next, along + 0.01 * voxel);
        CONTINUE_IF(along < leave);
    }
}

// A ray that starts inside a plain shape leaves it freely.
void occluder_test(Ray outer, int number, float near, inout Hit hit) {
    mat3x4 rows = fetch_rows(occluders, number * OCCLUDER_TEXELS);
    uvec4 rest = texelFetch(occluders, number * OCCLUDER_TEXELS + 3);
    int shape = uintBitsToFloat(rest.w) <= pass.grown ? int(rest.x) : -1;
    Ray ray = Ray(vec4(outer.origin, 1.0) * rows, vec4(outer.direction, 0.0) * rows, vec4(outer.lift, 0.0) * rows);
    if (shape == SHAPE_OF_VOXELS)
        ray.origin += ray.lift * (2.0 * VOXEL_LIFT / float(pass.voxel_side) * inversesqrt(dot(ray.lift, ray.lift) + 1e-30));
    vec3 inverse = safe_inverse(ray.direction), middles = -ray.origin * inverse;
    vec3 enters = middles - abs(inverse), leaves = middles + abs(inverse);
    float enter = max(max(enters.x, enters.y), enters.z), leave = min(min(leaves.x, leaves.y), leaves.z);
    vec3 face = step(vec3(enter), enters);

    vec3 round_axes = vec3(1.0, 1.0, shape == SHAPE_OF_BALL ? 1.0 : 0.0);
    vec3 start = ray.origin * round_axes, pace = ray.direction * round_axes;
    float per_speed = 1.0 / max(dot(pace, pace), 1e-30), closest = -dot(start, pace) * per_speed;
    vec3 gap = start + closest * pace;
    float chord = 1.0 - dot(gap, gap);
    bool round = shape == SHAPE_OF_BALL || shape == SHAPE_OF_TUBE;
    float along = round ? closest - sqrt(max(chord, 0.0) * per_speed) : shape == SHAPE_OF_TRIANGLE ? middles.z : enter;
    vec3 point = ray.origin + along * ray.direction;
    bool inside = round                        ? chord >= 0.0 && abs(point.z) <= 1.0
                  : shape == SHAPE_OF_TRIANGLE ? min(point.x, point.y) >= -1.0 && point.x + point.y <= 0.0
                                               : shape == SHAPE_OF_BOX && enter <= leave;
    if (inside && along > near && along < hit.distance)
        hit = Hit(along, number, 0, round ? point * round_axes : shape == SHAPE_OF_TRIANGLE ? vec3(0.0, 0.0, 1.0) : face);
    voxels_march(ray, int(rest.y), number, max(enter, near), shape == SHAPE_OF_VOXELS ? min(leave, hit.distance) : -1.0, face, hit);
}

// The nearest hit before `far`, or any that is nearer than `enough`. The ray is in camera space.
Hit occluders_trace(Ray outer, float far, float enough) {
    mat3x4 rows = mat3x4(pass.to_tree[0], pass.to_tree[1], pass.to_tree[2]);
    Ray ray = Ray(vec4(outer.origin, 1.0) * rows, vec4(outer.direction, 0.0) * rows, vec4(outer.lift, 0.0) * rows);
    float to_cut = (pass.range.w - outer.origin.z) * safe_inverse(outer.direction).z;
    bool cut = pass.range.w > 0.0;
    float near = cut && outer.direction.z >= 0.0 ? max(to_cut, 0.0) : 0.0;
    Hit hit = Hit(cut && outer.direction.z < 0.0 ? min(to_cut, far) : far, -1, 0, vec3(0.0));
    vec3 inverse = safe_inverse(ray.direction), offset = -ray.origin * inverse;
    int node = hit.distance > 0.0 ? 0 : pass.node_count;
    while (node < pass.node_count) {
        int leaf = -1;
        while (node < pass.node_count) {
            uvec4 bits = texelFetch(nodes, node);
            vec2 middle = unpackHalf2x16(bits.y);
            vec3 low = vec3(unpackHalf2x16(bits.x), middle.x) * inverse + offset;
            vec3 high = vec3(middle.y, unpackHalf2x16(bits.z)) * inverse + offset;
            vec3 enters = min(low, high), leaves = max(low, high);
            bool met = max(max(enters.x, enters.y), max(enters.z, 0.0)) <= min(min(leaves.x, leaves.y), min(leaves.z, hit.distance));
            int link = int(bits.w);
            node = met || link < 0 ? node + 1 : link;
            leaf = met ? ~link : -1;
            if (leaf >= 0)
                break;
            CONTINUE_IF(node < pass.node_count);
        }
        if (leaf >= 0)
            occluder_test(ray, leaf, near, hit);
        if (hit.occluder >= 0 && hit.distance < enough)
            break;
        CONTINUE_IF(node < pass.node_count);
    }
    return hit;
}

// Of unit length, in camera space, and against the ray.
vec3 hit_normal(Hit hit, vec3 direction) {
    vec3 in_tree = mat3(fetch_rows(occluders, hit.occluder * OCCLUDER_TEXELS)) * hit.normal;
    vec3 normal = mat3(pass.to_tree[0].xyz, pass.to_tree[1].xyz, pass.to_tree[2].xyz) * normalize(in_tree + 1e-20);
    return normalize(dot(normal, direction) > 0.0 ? -normal : normal);
}
