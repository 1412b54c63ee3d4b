// Adds a job's samples to the density. The write is the costly step, so a lane counts in registers
// for a block of 2 x 2 pixels, and writes a pixel only when its samples have moved on; unless they are
// too SPARSE for that to pay. With TILED it
// writes to a tile in shared memory, which is added to the picture at the end.
//
// Each pixel sums red, green, blue and mass as 64-bit integers, so the order of the adds cannot
// matter. An add that wraps the low word spills into the high one.

layout(std430, binding = 0) restrict buffer Low { uint low[]; };
layout(std430, binding = 1) restrict buffer High { uint high[]; };

#define STEPS_A_WRITE 4

void sum_add(int at, uint upper, uint lower) {
    upper += uint(atomicAdd(low[at], lower) > ~lower);
    if (upper != 0u)
        atomicAdd(high[at], upper);
}

void deposit(int pixel, uint count, uvec4 value) {
    uvec4 upper, lower;
    umulExtended(value, uvec4(count), upper, lower);
    sum_add(4 * pixel, upper.x, lower.x);
    sum_add(4 * pixel + 1, upper.y, lower.y);
    sum_add(4 * pixel + 2, upper.z, lower.z);
    sum_add(4 * pixel + 3, upper.w, lower.w);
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
#define PITCH run.box.z
#define WRITE(cell, count) atomicAdd(tile[cell], count)
#else
#define PITCH pass.width
#define WRITE(cell, count) deposit(corner + (cell), count, run.value)
#endif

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
    // A pixel's place in the block is the parity of its x and y. A lane that needs a second place
    // freed before the first was written waits for the next write.
    ivec4 cells_held = ivec4(-1);
    uvec4 counts = uvec4(0u);
    for (int i = 0; i < run.count;) {
        int leaving = -1;
        uint leaving_count = 0u;
        for (int step = 0; step < STEPS_A_WRITE; step++) {
            vec2 place = sample_place(run, min(i, run.count - 1));
            bool inside = run_holds(run, place.xy) && i < run.count;
            ivec2 pixel = ivec2(inside ? place.xy : vec2(0.0));
            int cell = pixel.y * PITCH + pixel.x;
            bool right = (pixel.x & 1) != 0, upper = (pixel.y & 1) != 0;
            int held = upper ? (right ? cells_held.w : cells_held.z)
                             : (right ? cells_held.y : cells_held.x);
            uint count = upper ? (right ? counts.w : counts.z) : (right ? counts.y : counts.x);
            bool evicts = inside && held != cell, waits = evicts && leaving >= 0;
            leaving_count = evicts && !waits ? count : leaving_count;
            leaving = evicts && !waits ? held : leaving;
            count = evicts ? 1u : count + 1u;
            int slot = inside && !waits ? (pixel.x & 1) + 2 * (pixel.y & 1) : -1;
            cells_held = ivec4(slot == 0 ? cell : cells_held.x, slot == 1 ? cell : cells_held.y,
                               slot == 2 ? cell : cells_held.z, slot == 3 ? cell : cells_held.w);
            counts = uvec4(slot == 0 ? count : counts.x, slot == 1 ? count : counts.y,
                           slot == 2 ? count : counts.z, slot == 3 ? count : counts.w);
            i += int(!waits);
        }
        if (leaving >= 0)
            WRITE(leaving, leaving_count);
    }
    for (int slot = 0; slot < 4; slot++)
        if (cells_held[slot] >= 0)
            WRITE(cells_held[slot], counts[slot]);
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
    }
#endif
}
