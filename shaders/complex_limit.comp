// Updates the iteration limit after a stage of the probe, and cancels the next stage if the limit
// has been found.

layout(local_size_x = 1) in;
PARAMETERS(LimitPass);
layout(std430, binding = 0) restrict buffer Counts { OrbitCounts counts[]; };
layout(std430, binding = 1) restrict buffer Estimate { LimitEstimate estimate; };

void main() {
    if (estimate.finished != 0)
        return;
    LimitEstimate next = limit_estimate_update(estimate, counts[pass.record], pass.done);
    estimate = next;
    if (next.finished != 0)
        counts[pass.record].groups_x = 0;
}
