// Gathers a sample batch: evenly spaced walkers of a pool. Each lane gets a run of consecutive
// ones, and the lanes' runs are interleaved, so that splatting reads memory in order.

// There are few groups, so on a GPU several rows of lanes take turns through each run.
#if LANES > 8
#define ROWS 4
#else
#define ROWS 1
#endif

layout(local_size_x = LANES, local_size_y = ROWS) in;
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
    int row = ROWS > 1 ? int(gl_LocalInvocationID.y) : 0;
    for (int skipped = 0; skipped < row; skipped++)
        random_next(random);
    for (int i = row; i < per_lane; i += ROWS) {
        int pick = int(floor(spacing.x + (float(lane * per_lane + i) + random_next(random)) * spacing.y));
        pick += pick < 0 ? pass.pool_size : 0; // a batch that starts before its pool wraps around
        for (int skipped = 1; skipped < ROWS; skipped++)
            random_next(random);
        batches[first + i * LANES + lane] = texelFetch(walkers, pool + min(pick, pass.pool_size - 1));
    }
}
