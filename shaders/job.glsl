// A group does one job: it maps a chunk of a sample batch through a piece. A lane's walkers are
// consecutive in the order of addresses, so they land close together.

// A tile in shared memory limits how many groups a GPU can run at once. So there a tiled job's group
// has several rows of lanes, which divide each lane's walkers among them.
#if defined(TILED) && LANES > 8
#define ROWS 4
#else
#define ROWS 1
#endif

layout(local_size_x = LANES, local_size_y = ROWS) in;
PARAMETERS(SplatPass);
layout(binding = 0) uniform usamplerBuffer jobs;
layout(binding = 1) uniform samplerBuffer batches;

// One lane's part of a job.
struct LaneJob {
    mat3x4 rows;
    uvec4 value;
    ivec4 box;
    int first, count;
    uint seed;
    float spread;
};

LaneJob job_load() {
    int texel = (pass.first_job + group_number()) * SPLAT_JOB_TEXELS;
    uvec4 rest = texelFetch(jobs, texel + 5);
    return LaneJob(fetch_rows(jobs, texel), texelFetch(jobs, texel + 3),
                   ivec4(texelFetch(jobs, texel + 4)), int(rest.x + gl_LocalInvocationID.x),
                   int(rest.y), hash(rest.z + gl_LocalInvocationID.x), uintBitsToFloat(rest.w));
}

vec4 job_walker(LaneJob job, int i) {
    return texelFetch(batches, job.first + i * LANES);
}

// Sample i, in pixels from the corner of the box, and its depth.
vec3 job_sample(LaneJob job, int i) {
    vec3 position = vec4(job_walker(job, i).xyz, 1.0) * job.rows;
#ifdef PERSPECTIVE
    return position.z > pass.near ? vec3(position.xy * (1.0 / position.z), position.z)
                                  : vec3(-1e9, -1e9, 1.0);
#else
    return position;
#endif
}

// A point of the unit disc for sample i. A square is bent onto the disc, which is nearly uniform
// and needs no trigonometry.
vec2 job_disc_point(LaneJob job, int i) {
    uint bits = hash(job.seed + uint(i));
    vec2 square = vec2(ivec2(bits & 0xffffu, bits >> 16u)) * (1.0 / 32768.0) - (65535.0 / 65536.0);
    return square * (max(abs(square.x), abs(square.y)) * inversesqrt(dot(square, square)));
}

bool job_contains(LaneJob job, vec2 pixel) {
    return pixel.x >= 0.0 && pixel.y >= 0.0 && pixel.x < float(job.box.z) &&
           pixel.y < float(job.box.w);
}
