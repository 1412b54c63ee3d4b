// Adds a job's samples to the density. The write is the costly step, so a lane keeps counts for
// four pixels in registers, and writes one only when it is evicted. SPARSE is for samples too far
// apart to gain from that, and writes each at once. With TILED the writes go to a tile in shared
// memory, which is added to the picture at the end.
// With BLENDED each sample has a colour of its own, which the registers sum beside the counts.
//
// Each pixel sums red, green, blue and mass as 64-bit integers, so the order of the additions
// cannot matter. An addition that overflows the low word carries into the high one.

layout(std430, binding = 0) restrict buffer Low { uint low[]; };
layout(std430, binding = 1) restrict buffer High { uint high[]; };

#define SLOTS 4
#define STEPS_PER_WRITE (LANES > 8 ? 2 : 4) // each step costs a GPU registers

void deposit(int pixel, uint count, uvec4 value) {
    uvec4 upper, lower;
    umulExtended(value, uvec4(count), upper, lower);
    for (int i = 0; i < 4; i++)
        upper[i] += uint(atomicAdd(low[4 * pixel + i], lower[i]) > ~lower[i]);
    // Carries are rare, and llvmpipe pays for each atomic that it reaches, even with no lane
    // active.
    while (upper != uvec4(0u)) {
        int i = upper.x != 0u ? 0 : upper.y != 0u ? 1 : upper.z != 0u ? 2 : 3;
        atomicAdd(high[4 * pixel + i], i == 0 ? upper.x : i == 1 ? upper.y : i == 2 ? upper.z : upper.w);
        upper *= uvec4(notEqual(ivec4(i), ivec4(0, 1, 2, 3)));
    }
}

vec2 sample_position(LaneJob job, int i) {
    vec3 position = job_sample(job, i);
#ifdef PERSPECTIVE
    position.xy += (job.spread + pass.blur * abs(1.0 / position.z - 1.0)) * job_disc_point(job, i);
#endif
    return position.xy;
}

#ifdef TILED
#define COUNT_BITS 16
#define PITCH job.box.z
#if LANES > 8
// A job has fewer than 2^16 samples, so two cells can share a word.
shared uint tile[WIDE_TILE_CELLS / 2];
#define TILE_WORDS(cells) (((cells) + 1) >> 1)
#define READ(cell) bitfieldExtract(tile[(cell) >> 1], 16 * ((cell) & 1), 16)
#define WRITE(cell, count) atomicAdd(tile[(cell) >> 1], (count) << 16 * ((cell) & 1))
#else
shared uint tile[TILE_CELLS];
#define TILE_WORDS(cells) (cells)
#define READ(cell) tile[cell]
#define WRITE(cell, count) atomicAdd(tile[cell], count)
#endif
#else
#define COUNT_BITS (32 - PIXEL_BITS)
#define PITCH pass.width
#ifdef BLENDED
layout(binding = 2) uniform usamplerBuffer colors;
#define WRITE(cell, count) \
    deposit(corner + (cell), count, uvec4(written * (float(job.value.w) / float(count)) + 0.5, job.value.w))
#else
#define WRITE(cell, count) deposit(corner + (cell), count, job.value)
#endif
#endif

const uint FULL_COUNT = (1u << COUNT_BITS) - 1u;

// An array with a varying index would be kept in memory.
uint entry_pick(uint entries[SLOTS], int slot) {
    bool odd = (slot & 1) != 0, second = (slot & 2) != 0;
    return second ? (odd ? entries[3] : entries[2]) : (odd ? entries[1] : entries[0]);
}

void main() {
    LaneJob job = job_load();
#if ROWS > 1
    int invocation = int(gl_LocalInvocationIndex), part = int(gl_LocalInvocationID.y);
    int begin = job.count * part / ROWS, end = job.count * (part + 1) / ROWS;
#else
    int invocation = int(gl_LocalInvocationID.x), begin = 0, end = job.count;
#endif
    int corner = job.box.y * pass.width + job.box.x;
#ifdef TILED
    int cells = job.box.z * job.box.w;
    for (int word = invocation; word < TILE_WORDS(cells); word += LANES * ROWS)
        tile[word] = 0u;
    memoryBarrierShared();
    barrier();
#endif

#ifdef SPARSE
    for (int i = begin; i < end; i++) {
        vec2 position = sample_position(job, i);
        // The count is 1. As a constant it would crash LLVM 15 on processors with AVX-512.
        if (job_contains(job, position))
            WRITE(int(position.y) * PITCH + int(position.x), uint(min(job.count, 1)));
    }
#else
    // An entry holds a cell's index in its high bits and a count in its low bits, and 0 is empty. A
    // lane that must evict a second entry before the first is written stalls until the next write.
    uint entries[SLOTS];
    for (int k = 0; k < SLOTS; k++)
        entries[k] = 0u;
#ifdef BLENDED
    vec3 lights[SLOTS] = vec3[](vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0)), written = vec3(0.0);
    vec2 blend = uintBitsToFloat(job.value.xy);
#endif
    for (int i = begin; i < end;) {
        uint evicted = 0u;
        bool stalled = false;
        int from = i; // so that no step's fetch has to wait for the step before
        for (int step = 0; step < STEPS_PER_WRITE; step++) {
            vec2 position = sample_position(job, min(from + step, end - 1));
            bool inside = job_contains(job, position) && from + step < end;
            ivec2 pixel = ivec2(inside ? position : vec2(0.0));
            // Neither a block of 2 x 2 nor four in a row along the box share a slot.
            int slot = (pixel.x + pixel.y + (job.box.w > job.box.z ? pixel.x : pixel.y)) & (SLOTS - 1);
            uint new_entry = uint(pixel.y * PITCH + pixel.x) << COUNT_BITS;
            uint entry = entry_pick(entries, slot);
            bool evicts = inside && (entry ^ new_entry) >= FULL_COUNT; // another cell, or full
            stalled = stalled || evicts && evicted != 0u;
            evicted = evicts && !stalled ? entry : evicted;
            entry = (evicts ? new_entry : entry) + 1u;
            slot = inside && !stalled ? slot : -1;
            for (int k = 0; k < SLOTS; k++)
                entries[k] = slot == k ? entry : entries[k];
#ifdef BLENDED
            float coordinate = job_walker(job, min(from + step, end - 1)).w;
            vec3 color = color_unpack(texelFetch(colors, color_index(blend.x + blend.y * coordinate)).x);
            for (int k = 0; k < SLOTS; k++) {
                written = slot == k && evicts ? lights[k] : written;
                lights[k] = slot == k ? (evicts ? color : lights[k] + color) : lights[k];
            }
#endif
            i += int(!stalled);
        }
        if (evicted != 0u)
            WRITE(int(evicted >> COUNT_BITS), evicted & FULL_COUNT);
        CONTINUE_IF(i < end);
    }
    for (int k = 0; k < SLOTS; k++) {
#ifdef BLENDED
        written = lights[k];
#endif
        if (entries[k] != 0u)
            WRITE(int(entries[k] >> COUNT_BITS), entries[k] & FULL_COUNT);
    }
#endif

#ifdef TILED
    memoryBarrierShared();
    barrier();
    float per_row = 1.0 / float(job.box.z);
    for (int cell = invocation; cell < cells; cell += LANES * ROWS) {
        int row = int((float(cell) + 0.5) * per_row);
        uint count = READ(cell);
        if (count != 0u)
            deposit(corner + cell + row * (pass.width - job.box.z), count, job.value);
        CONTINUE_IF(cell + LANES * ROWS < cells);
    }
#endif
}
