// Keeps the nearest of a job's samples in each pixel. Most samples lose, and reading first is much
// cheaper than an atomic; a stale read can only cause an atomic that was not needed. An atomic costs
// much the same for one lane as for all, so a lane gathers the winners of several samples.

layout(r32ui, binding = 0) restrict uniform uimageBuffer keys;

#define SAMPLES_PER_STEP 8

const vec2 MATERIAL_FADE = vec2(1.5, 4.0); // in pixels

// Gives NO_KEY for a sample that misses.
uint sample_key(LaneJob job, int i, out int at) {
    vec3 position = job_sample(job, i);
#ifdef STROKED
    // A stroke is the front of a ball, so that a stem is lit as a tube.
    vec2 offset = job_disc_point(job, i);
    position.xy += job.spread * offset;
    position.z *= 1.0 - job.spread * pass.pixel * sqrt(max(1.0 - dot(offset, offset), 0.0));
#endif
    bool inside = job_contains(job, position.xy) &&
                  floatBitsToUint(position.z) - pass.code.base < pass.code.span;
    ivec2 pixel = job.box.xy + ivec2(inside ? position.xy : vec2(0.0));
    at = pixel.y * pass.width + pixel.x;
#ifdef MATERIALS
    // A set's surface is dense with ever smaller parts, so a material fades as its part gets too small to see.
    float part = texelFetch(batches, job.first + i * LANES).w, pixels = fract(part) * float(max(job.box.z, job.box.w));
    int material = pixels > mix(MATERIAL_FADE.x, MATERIAL_FADE.y, unit(hash(job.seed + uint(i)))) ? int(part) : 0;
    uint color = job.value[material >> 1] >> 16 * (material & 1) & 0xffffu;
#else
    uint color = job.value.x;
#endif
    return inside ? key_make(pass.code, position.z, color) : NO_KEY;
}

#if defined(SPARSE) && LANES == 8
// Most of these samples win. If two race for a pixel the farther may stay, which a draft can bear.
void main() {
    LaneJob job = job_load();
    for (int i = 0; i < job.count; i++) {
        int at;
        uint key = sample_key(job, i, at);
        imageStore(keys, at, uvec4(min(key, imageLoad(keys, at).x)));
        CONTINUE_IF(i + 1 < job.count);
    }
}
#else
void main() {
    LaneJob job = job_load();
    for (int i = 0; i < job.count; i += SAMPLES_PER_STEP) {
        int at[SAMPLES_PER_STEP];
        uint key[SAMPLES_PER_STEP], winners = 0u;
        for (int j = 0; j < SAMPLES_PER_STEP; j++) {
            key[j] = sample_key(job, min(i + j, job.count - 1), at[j]);
            winners |= key[j] < imageLoad(keys, at[j]).x ? 1u << j : 0u;
        }
        while (winners != 0u) {
            int chosen = 0;
            for (int j = 0; j < SAMPLES_PER_STEP; j++)
                chosen = (winners & 1u << j) != 0u ? at[j] : chosen;
            uint least = NO_KEY;
            for (int j = 0; j < SAMPLES_PER_STEP; j++) {
                least = at[j] == chosen ? min(key[j], least) : least;
                winners &= at[j] == chosen ? ~(1u << j) : ~0u;
            }
            imageAtomicMin(keys, chosen, least);
            CONTINUE_IF(winners != 0u);
        }
        CONTINUE_IF(i + SAMPLES_PER_STEP < job.count);
    }
}
#endif
