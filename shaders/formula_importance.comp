// One step of value iteration. A cell's squared importance moves toward the mean, over the walkers
// that left it, of a blend of the squared need where they landed and the squared importance there.

layout(local_size_x = LANES) in;
PARAMETERS(ImportanceUpdatePass);
layout(binding = 0) uniform samplerBuffer measured;
layout(std430, binding = 0) restrict buffer Ratios { uvec2 ratios[]; };
layout(std430, binding = 1) restrict buffer Importance { float importance[]; };

// A cell that this many walkers left moves half as far as a crowded one.
const float HALF_COUNT = 3.0;

void main() {
    int cell = group_number() * LANES + int(gl_LocalInvocationID.x);
    uvec2 sums = cell < pass.cells ? ratios[cell] : uvec2(0u);
    if (sums.y == 0u)
        return;
    float own = importance[cell], present = max(own, texelFetch(measured, MEASURED_FLOOR).x);
    float count = float(sums.y), found = present * present * float(sums.x) / count;
    float blend = pass.blend * count / (count + HALF_COUNT * RATIO_UNIT);
    importance[cell] = min(sqrt(mix(own * own, found, blend)), 1e4);
    ratios[cell] = uvec2(0u);
}
