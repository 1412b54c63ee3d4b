// One sweep of the power iteration in kinds/complex/importance_map.c.

PIXEL_GROUP;
PARAMETERS(ImportancePass);
layout(binding = 0) uniform sampler2D previous;
layout(r32f, binding = 0) writeonly uniform image2D next;
// After each sweep: the dimension, and the growth since that was last corrected.
layout(std430, binding = 0) restrict buffer Estimates { vec2 estimates[]; };

shared float anchor_value;

float importance_at(vec2 z) {
    return pass.sweep == 0 ? 1.0 : textureLod(previous, 0.5 + 0.5 * z / pass.reach, 0.0).x;
}

float cell_transfer(vec2 cell, float side, float dimension) {
    vec2 root = complex_sqrt(((2.0 * cell + 1.0) / side - 1.0) * pass.reach - pass.plane.xy);
    return pow(2.0 * length(root) + 1e-3, -dimension) * (importance_at(root) + importance_at(-root));
}

void main() {
    float side = float(imageSize(next).x);
    vec2 estimate = vec2(FIRST_DIMENSION, 1.0);
    if (pass.sweep > 0)
        estimate = estimates[pass.sweep - 1];
    if (pass.sweep % SWEEPS_PER_ESTIMATE == 0)
        estimate =
            vec2(clamp(estimate.x + 0.5 * log2(estimate.y) / SWEEPS_PER_ESTIMATE, 0.1, 2.0), 1.0);
    if (gl_LocalInvocationIndex == 0u) {
        vec2 place = clamp((pass.plane.zw / pass.reach + 1.0) * side / 2.0 - 0.5, 0.0, side - 1.001);
        float sum = 0.0;
        for (int i = 0; i < 4; i++) {
            vec2 cell = floor(place) + vec2(i & 1, i >> 1), weight = 1.0 - abs(place - cell);
            sum += weight.x * weight.y * cell_transfer(cell, side, estimate.x);
        }
        anchor_value = sum;
    }
    barrier();
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    float value = cell_transfer(vec2(cell), side, estimate.x) / anchor_value;
    imageStore(next, cell, vec4(clamp(value, MIN_IMPORTANCE, MAX_IMPORTANCE)));
    if (cell == ivec2(0))
        estimates[pass.sweep] = vec2(estimate.x, estimate.y * anchor_value);
}
