// Adds a job's samples to the density. The write is the costly step, so a lane counts in registers
// for four pixels, and writes a pixel only when its samples have moved on; unless they are too SPARSE
// for that to pay. With TILED it writes to a tile in shared memory, which is added to the picture at
// the end.
//
// Each pixel sums red, green, blue and mass as 64-bit integers, so the order of the adds cannot
// matter. An add that wraps the low word spills into the high one.

layout(std430, binding = 0) restrict buffer Low { uint low[]; };
layout(std430, binding = 1) restrict buffer High { uint high[]; };

#define SLOTS 4
#define STEPS_A_WRITE 4

void deposit(int pixel, uint count, uvec4 value) {
    uvec4 upper, lower;
    umulExtended(value, uvec4(count), upper, lower);
    for (int i = 0; i < 4; i++)
        upper[i] += uint(atomicAdd(low[4 * pixel + i], lower[i]) > ~lower[i]);
    // Spills are rare, and llvmpipe pays for each atomic that it passes, even if no lane takes it.
    while (upper != uvec4(0u)) {
        int i = upper.x != 0u ? 0 : upper.y != 0u ? 1 : upper.z != 0u ? 2 : 3;
        atomicAdd(high[4 * pixel + i], i == 0 ? upper.x : i == 1 ? upper.y : i == 2 ? upper.z : upper.w);
        upper *= uvec4(notEqual(ivec4(i), ivec4(0, 1, 2, 3)));
    }
}

vec2 sample_place(Run run, int i) {
    vec3 place = run_sample(run, i);
#ifdef PERSPECTIVE
    place.xy += (run.spread + pass.blur * abs(1.0 / place.z - 1.0)) * run_scatter(run, i);
#endif
    return place.xy;
}

#ifdef TILED
shared uint tile[TILE_CELLS];
#define COUNT_BITS 16
#define PITCH run.box.z
#define WRITE(cell, count) atomicAdd(tile[cell], count)
#else
#define COUNT_BITS (32 - PIXEL_BITS)
#define PITCH pass.width
#define WRITE(cell, count) deposit(corner + (cell), count, run.value)
#endif

const uint FULL_COUNT = (1u << COUNT_BITS) - 1u;

// An array with a varying index would be kept in memory.
uint entry_pick(uint entries[SLOTS], int slot) {
    bool odd = (slot & 1) != 0, second = (slot & 2) != 0;
    return second ? (odd ? entries[3] : entries[2]) : (odd ? entries[1] : entries[0]);
}

void main() {
    Run run = run_load();
    int corner = run.box.y * pass.width + run.box.x;
#ifdef TILED
    int cells = run.box.z * run.box.w;
    for (int cell = int(gl_LocalInvocationID.x); cell < cells; cell += LANES)
        tile[cell] = 0u;
    memoryBarrierShared();
    barrier();
#endif

#ifdef SPARSE
    for (int i = 0; i < run.count; i++) {
        vec2 place = sample_place(run, i);
        // The count is 1. As a constant it would crash LLVM 15 on processors with AVX-512.
        if (run_holds(run, place))
            WRITE(int(place.y) * PITCH + int(place.x), uint(min(run.count, 1)));
    }
#else
    // An entry is a cell above its count, and 0 is none. A lane that needs a second slot freed before
    // the first was written waits for the next write.
    uint entries[SLOTS];
    for (int k = 0; k < SLOTS; k++)
        entries[k] = 0u;
    for (int i = 0; i < run.count;) {
        uint leaving = 0u;
        bool waits = false;
        int from = i; // so that no step's fetch has to wait for the step before
        for (int step = 0; step < STEPS_A_WRITE; step++) {
            vec2 place = sample_place(run, min(from + step, run.count - 1));
            bool inside = run_holds(run, place) && from + step < run.count;
            ivec2 pixel = ivec2(inside ? place : vec2(0.0));
            // Neither a block of 2 x 2 nor four in a row along the box share a slot.
            int slot = (pixel.x + pixel.y + (run.box.w > run.box.z ? pixel.x : pixel.y)) & (SLOTS - 1);
            uint fresh = uint(pixel.y * PITCH + pixel.x) << COUNT_BITS;
            uint held = entry_pick(entries, slot);
            bool evicts = inside && (held ^ fresh) >= FULL_COUNT; // another cell, or full
            waits = waits || evicts && leaving != 0u;
            leaving = evicts && !waits ? held : leaving;
            held = (evicts ? fresh : held) + 1u;
            slot = inside && !waits ? slot : -1;
            for (int k = 0; k < SLOTS; k++)
                entries[k] = slot == k ? held : entries[k];
            i += int(!waits);
        }
        if (leaving != 0u)
            WRITE(int(leaving >> COUNT_BITS), leaving & FULL_COUNT);
        GOES_ON_IF(i < run.count);
    }
    for (int k = 0; k < SLOTS; k++)
        if (entries[k] != 0u)
            WRITE(int(entries[k] >> COUNT_BITS), entries[k] & FULL_COUNT);
#endif

#ifdef TILED
    memoryBarrierShared();
    barrier();
    float per_row = 1.0 / float(run.box.z);
    for (int cell = int(gl_LocalInvocationID.x); cell < cells; cell += LANES) {
        int row = int((float(cell) + 0.5) * per_row);
        uint count = tile[cell];
        if (count != 0u)
            deposit(corner + cell + row * (pass.width - run.box.z), count, run.value);
        GOES_ON_IF(cell + LANES < cells);
    }
#endif
}
