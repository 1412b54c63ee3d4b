// A group does one job: it throws evenly spaced walkers of a pool through a piece. Each lane takes
// a run of consecutive samples. The pool is sorted by address, so these mostly share a pixel.

layout(local_size_x = LANES) in;
PARAMETERS(ThrowPass);
layout(binding = 0) uniform usamplerBuffer jobs;
layout(binding = 1) uniform samplerBuffer walkers;

struct Run {
    mat3x4 rows;
    uvec4 value;
    ivec4 box;
    int pool, begin, end;
    float start, stride, spread;
    uint random;
};

Run run_load() {
    int texel = (pass.first_job + int(gl_WorkGroupID.x)) * JOB_TEXELS;
    uvec4 range = texelFetch(jobs, texel + 5), rest = texelFetch(jobs, texel + 6);
    int count = int(range.y), each = (count + LANES - 1) / LANES;
    int begin = each * int(gl_LocalInvocationID.x);
    return Run(fetch_rows(jobs, texel), texelFetch(jobs, texel + 3),
               ivec4(texelFetch(jobs, texel + 4)), int(range.x), begin, min(begin + each, count),
               uintBitsToFloat(range.z), uintBitsToFloat(range.w),
               uintBitsToFloat(rest.y), hash(rest.x + gl_LocalInvocationID.x));
}

// Sample i, in pixels from the corner of the box, and its depth.
vec3 run_sample(inout Run run, int i) {
    int pick = int(run.start + (float(i) + random_next(run.random)) * run.stride);
    vec3 point = texelFetch(walkers, run.pool + min(pick, pass.pool_size - 1)).xyz;
    vec3 place = vec4(point, 1.0) * run.rows;
#ifdef PERSPECTIVE
    return place.z > pass.near ? vec3(place.xy * (1.0 / place.z), place.z) : vec3(-1e9, -1e9, 1.0);
#else
    return place;
#endif
}

bool run_holds(Run run, vec2 pixel) {
    return pixel.x >= 0.0 && pixel.y >= 0.0 && pixel.x < float(run.box.z) &&
           pixel.y < float(run.box.w);
}
