// Fetching a walker, and moving it to its image.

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
