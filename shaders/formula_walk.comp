// One generation of the chaos game with formula maps. Each state has a pool of walkers, and each lane
// fills a part of one pool with images, under one map, of walkers that it picks all over another.
// So neighbouring lanes run the same formula, and no lane needs to choose.
//
// With WEIGHTED, a lane plots each candidate with a probability that follows its weight times the need
// of its pixel. With RESAMPLING too, it keeps half of each run, by weight times importance. Weights
// undo both choices.
// LEARNING plots nothing, and measures what the importance and the need are made from.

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

#ifdef RESAMPLING
// The grid covers all of space, with cells that grow away from its middle, and is hashed.
int importance_cell(vec3 point, int pool) {
    vec3 offset = (point - pass.grid.xyz) * pass.grid.w;
#if SPACE == 3
    ivec3 cell = ivec3(16.0 * offset / (1.0 + abs(offset)) + 16.0);
    return (cell.x + cell.y * 33 + cell.z * 1089 + pool * 40503) & pass.importance_mask;
#else
    ivec2 cell = ivec2(44.0 * offset.xy / (1.0 + abs(offset.xy)) + 44.0);
    return (cell.x + cell.y * 89 + pool * 8191) & pass.importance_mask;
#endif
}
#endif

Walker walker_fetch(inout Task task) {
    int at = task.source_first + task.source_at;
    uvec4 texel = texelFetch(sources, at);
    Walker walker = Walker(vec3(uintBitsToFloat(texel.xy), 0.0), texel.z, texel.w, 0.0);
#if SPACE == 3
    walker.point.z = texelFetch(source_depths, at).x;
#endif
    task.source_at += task.source_stride;
    task.source_at -= task.source_at >= task.source_size ? task.source_size : 0;
    return walker;
}

uint tint_blend(Task task, Walker walker, float step_length) {
#ifdef TINT_COLOR
    vec3 color = mix(color_unpack(walker.tint), task.tint.rgb, task.tint.a);
    ivec3 levels = min(ivec3(1023.0 * color + random_next(random)), 1023);
    return uint(levels.r | levels.g << 10 | levels.b << 20);
#else
#ifdef TINT_STEP_LENGTH
    task.tint.x = 0.5 + (step_length - pass.mean_step_length) / pass.step_length_range;
#endif
    float tint = uintBitsToFloat(walker.tint);
    return floatBitsToUint(clamp(tint + task.tint.a * (task.tint.x - tint), -1e6, 1e6));
#endif
}

bool point_is_bounded(vec3 point) {
    return is_within(abs(point.x) + abs(point.y) + abs(point.z), pass.divergence_bound);
}

vec3 cube_point() {
    return pass.axes.xyz * (vec3(random_next(random), random_next(random), random_next(random)) - 0.5);
}

// Moves the walker to `point`, or to a fresh one if it has diverged or `expired`, and counts its wait
// down.
void walker_move(inout Walker walker, Task task, vec3 point, vec3 fresh, bool expired) {
    bool lost = !point_is_bounded(point), starting = pass.starting != 0;
    uint wait = max(walker.weight & WAIT_MASK, 1u) - 1u;
    float step_length = distance(point, walker.point);
    walker.tint = tint_blend(task, walker, step_length);
#if defined(LEARNING) && defined(RESAMPLING)
    walker.extra = float(importance_cell(walker.point, task.seeds.w));
#endif
#ifdef FLAME_RULES
    bool recolored = expired || starting;
    wait = recolored ? FLAME_BURN_IN : max(wait, uint(lost));
#else
    // In floats a chaotic orbit ends in a short cycle or at a fixed point.
    bool recolored = lost || expired || starting || pass.restart_rate > 0.0 && step_length == 0.0;
    diverged += uint(lost && !starting);
    wait = recolored ? RESTART_BURN_IN : wait;
#endif
    walker.point = mix(point, fresh, bvec3(lost || recolored)) * vec3(1.0, SPACE > 1, SPACE > 2);
#ifdef TINT_COLOR
    walker.tint = recolored ? 512u * 0x100401u : walker.tint;
#else
    walker.tint = recolored ? floatBitsToUint(unit(random)) : walker.tint;
#endif
#ifdef RESAMPLING
    float weight = starting ? 1.0 : uintBitsToFloat(walker.weight & ~WAIT_MASK) * task.weight_factor;
#else
    float weight = 1.0;
#endif
    walker.weight = floatBitsToUint(weight) & ~WAIT_MASK | wait;
}

// A walker as the picture sees it. Its mass is 0 if it is out of view.
struct Sample {
    int cell, block;
    float mass;
    uint tint;
};

vec4 final_apply(vec4 point) {
    point = formula_final(point, pass.final_numbers, random);
#if defined(FLAME_RULES) && defined(NONLINEAR_FINAL)
    point.xyz = mix(2.0 * cube_point(), point.xyz, bvec3(point_is_bounded(point.xyz)));
#endif
    return point;
}

Sample sample_make(Walker walker, vec4 shown, float mass) {
#if SPACE == 3 || defined(LENS)
    vec3 projected = vec4(shown.xyz, 1.0) * mat3x4(pass.rows[0], pass.rows[1], pass.rows[2]);
    float inverse_depth = 1.0 / projected.z;
    vec2 position = projected.xy * inverse_depth + pass.lens.xy;
    mass *= projected.z >= pass.depths.x && projected.z <= pass.depths.y
                ? exp(-pass.depths.w * max(projected.z - pass.depths.z, 0.0)) : 0.0;
    float spread = pass.lens.z + pass.lens.w * abs(inverse_depth - 1.0);
    position += spread * disc_point(random_next(random), random_next(random));
#else
    vec2 position = vec3(shown.xy, 1.0) * mat2x3(pass.rows[0].xyw, pass.rows[1].xyw) + pass.lens.xy;
#endif
    bool inside = is_within(position.x, float(pass.sums.width)) && position.x >= 0.0 &&
                  is_within(position.y, float(pass.height)) && position.y >= 0.0;
    ivec2 cell = ivec2(inside ? position : vec2(0.0));
#ifdef TINT_COLOR
    uint tint = walker.tint;
#else
    uint tint = uint(color_index(shown.w));
#endif
    return Sample(cell.y * pass.sums.width + cell.x, sums_block(pass.sums, cell), inside ? mass : 0.0, tint);
}

#ifdef LEARNING
// `low` is the pilot histogram. `high` has two sums for each cell of the grid: of the squared
// importance that its walkers led to, over the present one, and of their probabilities.
void sample_learn(Task task, Sample plotted, float need, int cell, float next) {
    uint mass = uint(min(plotted.mass * PILOT_UNIT + random_next(random), 4e9));
    if (mass != 0u && atomicAdd(low[2 * plotted.block], mass) > ~mass)
        atomicAdd(low[2 * plotted.block + 1], 1u);
#ifdef RESAMPLING
    float present = max(texelFetch(importance, cell).x, task.floor);
    float own = plotted.mass > 0.0 ? need * task.need_factor : 0.0;
    float ratio = min(mix(own * own, next * next, pass.discount) / (present * present), 1024.0);
    float probability = RATIO_UNIT * min(task.weight_factor, 4.0);
    atomicAdd(high[2 * cell], uint(ratio * probability + random_next(random)));
    atomicAdd(high[2 * cell + 1], uint(probability + random_next(random)));
#endif
}
#else
// A bit for each place whose sample is to be plotted. Its entry is the cell, the amount and the tint.
int queued;

// Russian roulette leaves no sample with less than a unit. `share` runs on from one sample to the
// next, so that their number varies little.
uvec3 sample_queue(Sample plotted, int place, inout float share) {
    float mass = plotted.mass;
#ifdef WEIGHTED
    mass *= texelFetch(blocks, plotted.block).x;
#endif
    share += min(mass, 1.0);
    queued |= share >= 1.0 ? 1 << place : 0;
    share = fract(share);
    return uvec3(plotted.cell, floatBitsToUint(mass), plotted.tint);
}

uvec3 entry_choose(bool first, uvec3 one, uvec3 other) {
    return first ? one : other;
}

// Each of the two words that a sample adds to holds two channels. An addition that overflows one
// counts that in `high`, so the sums are exact in any order. Dithering has a random stream of its own,
// so that walkers take the same steps whatever the window is.
void queue_plot() {
    uint dither = hash(random);
    while (queued != 0) {
        int bit = queued & -queued;
        bool even = (bit & 0x55) != 0, early = (bit & 0x33) != 0;
        uvec3 entry = entry_choose(bit < 16,
            entry_choose(early, entry_choose(even, entry0, entry1), entry_choose(even, entry2, entry3)),
            entry_choose(early, entry_choose(even, entry4, entry5), entry_choose(even, entry6, entry7)));
        float amount = clamp(uintBitsToFloat(entry.y) * PACKED_UNIT, PACKED_UNIT, 65534.0);
#ifdef TINT_COLOR
        vec3 color = color_unpack(entry.z);
#else
        vec3 color = color_unpack(texelFetch(colors, int(entry.z)).x);
#endif
        uvec4 value = uvec4(ivec4(vec4(color, 1.0) * amount + 0.99 * random_next(dither)));
        uvec2 words = value.xz | value.yw << 16u;
        int at = 2 * int(entry.x);
        uvec2 before = uvec2(atomicAdd(low[at], words.x), atomicAdd(low[at + 1], words.y));
        uvec2 carried = ((before & 0xffffu) + value.xz) >> 16u | uvec2(greaterThan(before, ~words)) << 1u;
        for (uint carries = carried.x | carried.y << 2u; carries != 0u; carries &= carries - 1u) {
            int channel = (carries & 1u) != 0u ? 0 : (carries & 2u) != 0u ? 1 : (carries & 4u) != 0u ? 2 : 3;
            atomicAdd(high[2 * at + channel], 1u);
            CONTINUE_IF((carries & carries - 1u) != 0u);
        }
        queued -= bit;
        CONTINUE_IF(queued != 0);
    }
}
#endif

uvec3 walker_plot(inout Walker walker, Task task, vec4 shown, int place, inout float share) {
    float weight = uintBitsToFloat(walker.weight & ~WAIT_MASK), mass = weight * task.plot_factor;
    bool waiting = (walker.weight & WAIT_MASK) != 0u;
    unplotted += waiting ? mass : 0.0;
    Sample plotted = sample_make(walker, shown, waiting ? 0.0 : mass * task.visibility);
    uvec3 entry = uvec3(0u);
    int source_cell = int(walker.extra);
#ifdef RESAMPLING
    float next = texelFetch(importance, importance_cell(walker.point, task.pool)).x;
    walker.extra = max(next, task.floor);
#else
    float next = 1.0;
#endif
#ifdef LEARNING
    float need = texelFetch(blocks, plotted.block).x;
    sample_learn(task, plotted, need, source_cell, next);
    sums.yzw += vec3(plotted.mass, plotted.mass * plotted.mass * need * need, weight * next);
#else
    entry = sample_queue(plotted, place, share);
#endif
    return entry;
}

#if SPACE == 3
#define COORDINATES .xyz
#else
#define COORDINATES .xy
#endif

void run_advance(inout Task task) {
#define FETCH(i) walker##i = walker_fetch(task), shown##i = vec4(walker##i.point, 0.0);
    FOR_EACH_PLACE(FETCH)
#define APPLY(number, formula) \
    FOR_EACH_ROTATION(shown, COORDINATES, formula(shown0, task.numbers, random), task.structure == number)
    FOR_EACH_STRUCTURE(APPLY)

    // The walkers of a run share one fresh point, since restarts are rare.
    int expiring = int(min(random_next(random) / max(pass.restart_rate, 1e-9), 1e6));
#ifdef FLAME_RULES
    vec3 seed = vec3(2.0 * cube_point().xy, 0.0), jitter = vec3(0.0);
#else
    vec3 seed = fetch_floats(tables, task.seeds.x + int(random_next(random) * float(task.seeds.y))).xyz;
    vec3 jitter = pass.jitter / float(RUN_LENGTH) * cube_point();
#endif
#define MOVE(i)                                                                         \
    walker_move(walker##i, task, shown##i.xyz, seed + (i + 1.0) * jitter, i == expiring); \
    shown##i = vec4(walker##i.point, uintBitsToFloat(walker##i.tint));
    FOR_EACH_PLACE(MOVE)
}

void run_plot(Task task) {
#ifdef NONLINEAR_FINAL
    FOR_EACH_ROTATION(shown, .xyzw, final_apply(shown0), true)
#else
#define SHOW(i) shown##i = final_apply(shown##i);
    FOR_EACH_PLACE(SHOW)
#endif
    float share = random_next(random);
#ifndef LEARNING
    queued = 0;
#endif
#define PLOT(i) entry##i = walker_plot(walker##i, task, shown##i, i, share);
    FOR_EACH_PLACE(PLOT)
#ifndef LEARNING
    queue_plot();
#endif
}

void walker_store(Walker walker, int at) {
    walkers[at] = uvec4(floatBitsToUint(walker.point.xy), walker.tint, walker.weight);
#if SPACE == 3
    walker_depths[at] = walker.point.z;
#endif
}

#ifdef RESAMPLING
Walker walker_choose(bool first, Walker one, Walker other) {
    return Walker(mix(other.point, one.point, bvec3(first)), first ? one.tint : other.tint,
                  first ? one.weight : other.weight, mix(other.extra, one.extra, first));
}

// `mean` is that of the scores of the run.
void survivor_store(Walker walker, float mean, int at) {
    float weight = max(uintBitsToFloat(walker.weight & ~WAIT_MASK) * mean / walker.extra, 1e-20);
    walker.weight = floatBitsToUint(weight) + (WAIT_MASK + 1u) / 2u & ~WAIT_MASK | walker.weight & WAIT_MASK;
    sums.x += weight;
    walker_store(walker, at);
}

// Scales the scores so that they add up to KEPT, with none above 1. A copy of a walker would only plot
// the same points again, so a high score keeps its weight (Fearnhead and Clifford, 2003).
void scores_scale() {
    float certain = 0.0, rest = 0.0;
#define GATHER(i) certain += float(walker##i.extra == 1.0), rest += walker##i.extra == 1.0 ? 0.0 : walker##i.extra;
    FOR_EACH_PLACE(GATHER)
    float factor = max(KEPT - certain, 0.5) / max(rest, 1e-30);
#define SCALE(i) walker##i.extra = walker##i.extra == 1.0 ? 1.0 : min(walker##i.extra * factor, 1.0);
    FOR_EACH_PLACE(SCALE)
}
#endif

// The walkers of one place in the runs lie side by side, from `first` on.
void run_store(int first, int pitch) {
#ifdef RESAMPLING
    // Systematic resampling: the scores are laid end to end, and evenly spaced points pick from them.
#define SCORE(i) walker##i.extra *= uintBitsToFloat(walker##i.weight & ~WAIT_MASK);
    FOR_EACH_PLACE(SCORE)
    scores_scale();
    scores_scale();
    float total = 0.0;
#define LAY(i) float start##i = total; total += walker##i.extra;
    FOR_EACH_PLACE(LAY)
    float offset = random_next(random), place;
    Walker chosen;
#define CHOOSE(i) chosen = walker_choose(i == 0 || place >= start##i, walker##i, chosen);
#define SURVIVE(k)                                  \
    place = (k + offset) * total / float(KEPT);     \
    chosen = walker0;                               \
    FOR_EACH_PLACE(CHOOSE)                          \
    survivor_store(chosen, total / float(RUN_LENGTH), first + k * pitch);
    SURVIVE(0) SURVIVE(1) SURVIVE(2) SURVIVE(3)
#else
#define STORE(i) walker_store(walker##i, first + i * pitch);
    FOR_EACH_PLACE(STORE)
#endif
}

void counter_add(int counter, uint count) {
    if (count != 0u && atomicAdd(counters[2 * counter], count) > ~count)
        atomicAdd(counters[2 * counter + 1], 1u);
}

void main() {
    int lane = (pass.first_group + group_number()) * LANES + int(gl_LocalInvocationID.x);
    if (lane >= pass.lanes)
        return;
    random = hash(uint(lane) + hash(pass.seed));
    Task task = task_find(lane);
    numbers_load(task.numbers, pass.final_numbers);
    int first = task.own.x * pass.runs * KEPT + lane - task.own.x;
    for (int r = 0; r < pass.runs; r++) {
        run_advance(task);
        run_plot(task);
        run_store(first + r * KEPT * task.own.y, task.own.y);
        CONTINUE_IF(r + 1 < pass.runs);
    }
    counter_add(COUNTER_UNPLOTTED, uint(min(unplotted * PACKED_UNIT + 0.5, 4e9)));
    counter_add(COUNTER_DIVERGED, diverged);
#ifdef WEIGHTED
    lane_sums[lane] = sums;
#endif
}
