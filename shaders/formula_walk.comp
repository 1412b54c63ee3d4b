// One generation of the chaos game with formula maps. Each state has a pool of walkers, and each lane
// fills a part of one pool with images, under one map, of walkers that it picks all over another.
// So neighbouring lanes run the same formula, and no lane needs to choose.
//
// With WEIGHTED, a lane plots each candidate with a probability that follows its weight times the need
// of its pixel. With RESAMPLING too, it keeps half of each run, by weight times importance. Weights
// undo both choices.
// LEARNING plots nothing, and measures what the importance and the need are made from.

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
