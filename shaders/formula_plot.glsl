// Adding walkers to the picture's sums, or when LEARNING to those of the importance.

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
