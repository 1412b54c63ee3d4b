// Gathers a sample batch: evenly spaced walkers of a pool. Each lane gets a run of consecutive
// ones, and the lanes' runs are interleaved, so that splatting reads memory in order.

layout(local_size_x = LANES) in;
PARAMETERS(GatherPass);
layout(binding = 0) uniform usamplerBuffer gathers;
layout(binding = 1) uniform samplerBuffer walkers;
layout(std430, binding = 0) writeonly restrict buffer Batches { vec4 batches[]; };

void main() {
    int texel = (pass.first_gather + group_number()) * GATHER_TEXELS;
    ivec4 gather = ivec4(texelFetch(gathers, texel));
    vec2 spacing = fetch_floats(gathers, texel + 1).xy;
    int lane = int(gl_LocalInvocationID.x), first = gather.x, per_lane = gather.y, pool = gather.z;
    uint random = hash(uint(gather.w + lane));
    for (int i = 0; i < per_lane; i++) {
        int pick = int(spacing.x + (float(lane * per_lane + i) + random_next(random)) * spacing.y);
        batches[first + i * LANES + lane] = texelFetch(walkers, pool + min(pick, pass.pool_size - 1));
    }
}
