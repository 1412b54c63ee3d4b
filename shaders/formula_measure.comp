// One group adds up what the lanes of a generation found. Each lane has the sum of the weights that
// it stored and, if it was learning, the sums over its candidates of the mass in view, of the square
// of mass times need, and of weight times importance.

#if LANES > 8
#define THREADS 256
#else
#define THREADS 8
#endif
layout(local_size_x = THREADS) in;
PARAMETERS(MeasurePass);
layout(binding = 0) uniform usamplerBuffer tables;
layout(binding = 1) uniform samplerBuffer lane_sums;
layout(std430, binding = 0) restrict buffer Measured { float measured[]; };

shared vec4 partial[THREADS];

// The order of the additions is fixed, so the result repeats.
vec4 lanes_sum(int first, int count) {
    int thread = int(gl_LocalInvocationID.x);
    vec4 sum = vec4(0.0);
    for (int i = thread; i < count; i += THREADS)
        sum += texelFetch(lane_sums, first + i);
    barrier();
    partial[thread] = sum;
    memoryBarrierShared();
    barrier();
    sum = vec4(0.0);
    for (int i = 0; i < THREADS && thread == 0; i++)
        sum += partial[i];
    return sum;
}

void main() {
    vec4 whole = vec4(0.0);
    for (int pool = 0; pool < pass.pools; pool++) {
        ivec4 own = ivec4(texelFetch(tables, WALKER_POOL_TEXELS * pool));
        vec4 sum = lanes_sum(own.x, own.y);
        whole += sum;
        if (gl_LocalInvocationID.x == 0u)
            measured[MEASURED_POOLS + pool] = float(own.y * pass.kept_per_lane) / max(sum.x, 1e-20);
    }
    if (gl_LocalInvocationID.x != 0u || pass.learning == 0)
        return;
    vec4 mean = whole / float(pass.lanes * pass.candidates_per_lane);
    measured[MEASURED_FLOOR] = max(pass.floor_ratio * mean.w, 1e-6);
    measured[MEASURED_IN_VIEW] = mix(measured[MEASURED_IN_VIEW], mean.y, 0.5);
    // The mean square is smoothed over generations, since a few samples make up most of it.
    float scale = measured[MEASURED_NEED_SCALE];
    if (mean.z > 0.0)
        measured[MEASURED_NEED_SCALE] = inversesqrt(mix(1.0 / (scale * scale), mean.z, 0.4));
}
