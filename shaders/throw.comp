// Adds a job's samples to the density. A lane counts while its samples stay in one pixel and writes
// when they leave it. With TILED it writes to a tile in shared memory, which is added to the picture
// at the end.
//
// Each pixel sums red, green, blue and mass as 64-bit integers, so the order of the adds cannot
// matter. An add that wraps the low word spills into the high one.

layout(std430, binding = 0) restrict buffer Low { uint low[]; };
layout(std430, binding = 1) restrict buffer High { uint high[]; };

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

    int last = -1;
    uint count = 0u;
    for (int i = run.begin; i < run.end; i++) {
        vec3 place = run_sample(run, i);
#ifdef PERSPECTIVE
        uint lens = hash(run.random);
        place.xy += (run.spread + pass.blur * abs(1.0 / place.z - 1.0)) *
                    disc_point(unit(lens), unit(lens << 16u));
#endif
        int cell = run_holds(run, place.xy) ? int(place.y) * PITCH + int(place.x) : -1;
        if (cell != last && last >= 0)
            WRITE(last, count);
        count = cell == last ? count + 1u : 1u;
        last = cell;
    }
    if (last >= 0)
        WRITE(last, count);

#ifdef TILED
    memoryBarrierShared();
    barrier();
    float per_row = 1.0 / float(run.box.z);
    for (int cell = int(gl_LocalInvocationID.x); cell < cells; cell += LANES) {
        int row = int((float(cell) + 0.5) * per_row);
        count = tile[cell];
        if (count != 0u)
            deposit(corner + cell + row * (pass.width - run.box.z), count, run.value);
    }
#endif
}
