// The resources and variables of formula_walk.comp, and how a lane finds its task.

// The model's maps are generated, and stand before this file.
#ifndef GENERATED
#define SPACE 3
#define TINT_COLOR
#ifdef WEIGHTED
#define RESAMPLING
#endif
vec4 map_numbers[1], final_numbers[1];
void numbers_load(int map, int final) {}
vec4 formula_0(vec4 point, int first, inout uint random) { return point; }
vec4 formula_final(vec4 point, int first, inout uint random) { return point; }
#define FOR_EACH_STRUCTURE(DO) DO(0, formula_0)
#endif

#ifdef RESAMPLING
#define KEPT RUN_SURVIVORS
#else
#define KEPT RUN_LENGTH
#endif

layout(local_size_x = LANES) in;
PARAMETERS(FormulaPass);
layout(binding = 1) uniform usamplerBuffer sources;
layout(std430, binding = 0) writeonly restrict buffer Walkers { uvec4 walkers[]; };
layout(std430, binding = 1) restrict buffer Low { uint low[]; };
layout(std430, binding = 2) restrict buffer High { uint high[]; };
layout(std430, binding = 3) restrict buffer Counters { uint counters[]; };
#ifndef LEARNING
layout(binding = 2) uniform usamplerBuffer colors;
#endif
#if SPACE == 3
layout(binding = 3) uniform samplerBuffer source_depths;
layout(std430, binding = 4) writeonly restrict buffer WalkerDepths { float walker_depths[]; };
#endif
#ifdef RESAMPLING
layout(binding = 4) uniform samplerBuffer importance;
#endif
#ifdef WEIGHTED
layout(binding = 5) uniform samplerBuffer blocks; // needs when LEARNING, and otherwise plot scales
layout(binding = 6) uniform samplerBuffer measured;
layout(std430, binding = 5) writeonly restrict buffer LaneSums { vec4 lane_sums[]; };
#endif

const uint FLAME_BURN_IN = 16u, RESTART_BURN_IN = 32u;

struct Walker {
    vec3 point;
    uint tint;   // a float, or with TINT_COLOR 10 bits for each channel
    uint weight; // a float, whose lowest bits are the steps to wait
    float extra; // when LEARNING, the cell that it came from; once it is plotted, its importance
};

// What a lane does in this generation.
struct Task {
    int pool, structure, numbers;
    ivec4 own, seeds;
    int source_first, source_size, source_at, source_stride;
    float weight_factor, plot_factor, visibility, need_factor, floor;
    vec4 tint;
};

// Drivers keep an array in memory unless they unroll every loop over it. So the walkers of a run are
// variables, and macros repeat what is done to each.
#define FOR_EACH_PLACE(DO) DO(0) DO(1) DO(2) DO(3) DO(4) DO(5) DO(6) DO(7)
#define DECLARE(i) Walker walker##i; vec4 shown##i; uvec3 entry##i;
FOR_EACH_PLACE(DECLARE)

// A formula is too long to repeat, so a loop applies it to the first place and rotates them all. The
// count is hidden from the compiler, which would unroll it.
#define FOR_EACH_ROTATION(name, part, next, condition)                                       \
    for (int turn = pass.runs > 0 ? 0 : 1; turn < RUN_LENGTH && condition; turn++) {         \
        vec4 last = next;                                                                    \
        name##0 part = name##1 part, name##1 part = name##2 part, name##2 part = name##3 part; \
        name##3 part = name##4 part, name##4 part = name##5 part, name##5 part = name##6 part; \
        name##6 part = name##7 part, name##7 part = last part;                               \
        CONTINUE_IF(turn + 1 < RUN_LENGTH && condition);                                     \
    }

uint random;
vec4 sums = vec4(0.0); // as in formula_measure.comp
float unplotted = 0.0;
uint diverged = 0u;

ivec4 pool_fetch(int pool, int texel) {
    return ivec4(texelFetch(tables, WALKER_POOL_TEXELS * pool + texel));
}

int pool_find(int lane) {
    int first = 0, last = pass.pools - 1;
    while (first < last) {
        int middle = (first + last + 1) >> 1;
        bool before = lane < pool_fetch(middle, 0).x;
        last = before ? middle - 1 : last;
        first = before ? first : middle;
        CONTINUE_IF(first < last);
    }
    return first;
}

// Returns the first texel of the move that gets this fraction of the pool's lanes.
int move_find(ivec4 pool, float fraction) {
    int table = WALKER_POOL_TEXELS * pass.pools, first = pool.z, last = pool.z + pool.w - 1;
    while (first < last) {
        int middle = (first + last) >> 1;
        bool before = fraction < fetch_floats(tables, table + WALKER_MOVE_TEXELS * middle).y;
        last = before ? middle : last;
        first = before ? first : middle + 1;
        CONTINUE_IF(first < last);
    }
    return table + WALKER_MOVE_TEXELS * first;
}

// All three numbers are below 2^22.
uint product_modulo(uint a, uint b, uint modulus) {
    uint result = a * (b >> 18u) % modulus;
    result = ((result << 9u) + a * (b >> 9u & 511u)) % modulus;
    return ((result << 9u) + a * (b & 511u)) % modulus;
}

// The lanes that read a pool step through it together, by a stride that reaches every walker.
Task task_find(int lane) {
    Task task;
    task.pool = pool_find(lane);
    task.own = pool_fetch(task.pool, 0);
    task.seeds = pool_fetch(task.pool, 1);
    float rank = float(lane - task.own.x) + unit(hash(pass.seed + uint(task.pool)));
    int at = move_find(task.own, rank / float(task.own.y));
    ivec4 move = ivec4(texelFetch(tables, at)), code = ivec4(texelFetch(tables, at + 1));
    vec4 factors = fetch_floats(tables, at + 2);
    task.structure = code.x;
    task.numbers = code.y;
    task.tint = fetch_floats(tables, at + 3);
    task.weight_factor = factors.x;
    task.plot_factor = factors.y;
    task.visibility = factors.z;
    task.need_factor = factors.z * intBitsToFloat(task.seeds.z);
    ivec4 source = pool_fetch(move.z, 0);
    uint size = uint(source.y * pass.source_runs * KEPT), stride = pass.stride % size;
    int taker = move.w + max(int(rank - intBitsToFloat(move.x) * float(task.own.y)), 0);
    uint position = (uint(taker * pass.runs * RUN_LENGTH) + (hash(~pass.seed + uint(move.z)) >> 2u)) % size;
    task.source_first = source.x * pass.source_runs * KEPT;
    task.source_size = int(size);
    task.source_stride = int(stride);
    task.source_at = int(product_modulo(position, stride, size));
#ifdef WEIGHTED
    task.floor = texelFetch(measured, MEASURED_FLOOR).x;
    task.need_factor *= texelFetch(measured, MEASURED_NEED_SCALE).x;
    task.weight_factor *= pass.normalizing != 0 ? texelFetch(measured, MEASURED_POOLS + move.z).x : 1.0;
    task.seeds.w = move.z;
#endif
    return task;
}
