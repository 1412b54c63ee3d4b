#include "analysis/pilot_run.h"

#include "base/order_statistic.h"

enum {
    MIN_BURN_IN = 256,
    WARM_UP_STEPS = 8, /* steps after a restart that are not counted */
    CHECKPOINTS = 3,
};

typedef struct {
    int walkers; /* and at most one more for each recurrent class */
    int counted_steps, max_burn_in;
} PilotEffort;

static const PilotEffort FULL_EFFORT = {256, 256, 4096}, BRIEF_EFFORT = {32, 96, 32};

static const double MAX_STRETCH = 1e15;
static const double WORK = 3e8;             /* instructions that the burn-in may take */
static const double DIFFERENCE_STEP = 1e-7; /* of a finite difference, relative to the point */
static const double MIN_STRETCH = 1e-6;     /* the floor on one step's stretch */
static const double EVEN_SHARE = 0.05;      /* of the walkers, split evenly among the classes */
static const double DRIFT = 1.6; /* in four times as long, a random walk gets twice as far */

typedef struct {
    SeedPoint at[PHASE_COUNT]; /* the state of the copy is -1 while there is none */
    Vec3 tangent;              /* a unit vector, for the Lyapunov exponent */
    int recurrent_state, age;
    Random random;
} PilotWalker;

typedef struct {
    const FormulaSystem *system;
    PilotRun *pilot_run;
    PilotEffort effort;
    int burn_in;
    double *distances[CHECKPOINTS]; /* from the origin, after 1/16, 1/4 and all of the burn-in */
    double stretch, stretch_count;  /* a sum of logarithms, in the present class */
    double steps, losses, warm_up_steps, lost_copies;
    double step_moments[3]; /* sums of the powers 0, 1 and 2 of the step lengths */
    int diverged_count;     /* walkers that diverged after the first quarter of the burn-in */
} PilotState;

static bool point_is_bounded(const FormulaSystem *system, Vec3 point) {
    return fabs(point.x) + fabs(point.y) + fabs(point.z) < pilot_divergence_bound(system);
}

static Vec3 cube_point(int space, Random *random) {
    Vec3 point = {0};
    for (int axis = 0; axis < space; axis++)
        point.at[axis] = random_unit(random);
    return point;
}

/* As on the device, walkers of variations start at z = 0, which their maps may never leave. */
static void walker_start(PilotWalker *walker, const FormulaSystem *system) {
    int space = system->space;
    walker->at[PHASE_RECURRENT] =
        (SeedPoint){cube_point(space, &walker->random), walker->recurrent_state};
    walker->at[PHASE_RECURRENT].point.z *= !system->has_variations;
    walker->at[PHASE_TRANSIENT].state = -1;
    walker->tangent = vec_unit(cube_point(space, &walker->random));
    walker->age = 0;
}

/* Moves the point to its image, and returns the map's directional derivative where it was, by a
 * finite difference. */
static Vec3 map_differentiate(const Code *map, Vec3 *point, Vec3 tangent, Random *random) {
    double step = DIFFERENCE_STEP * double_max(vec_length(*point), 1e-2);
    Vec3 pair[2] = {*point, vec_add_scaled(*point, tangent, step)};
    code_apply_pair(map, pair, random);
    *point = pair[0];
    return vec_scale(vec_sub(pair[1], pair[0]), 1 / step);
}

/* Benettin's method: the tangent turns toward the direction that is stretched most. */
static void walker_measure_stretch(PilotWalker *walker, PilotState *pilot, Vec3 image) {
    double stretch = vec_length(image);
    if (!(stretch < MAX_STRETCH))
        return;
    if (stretch > 0)
        walker->tangent = vec_unit(image);
    pilot->stretch += walker->age < WARM_UP_STEPS ? 0 : log(double_max(stretch, MIN_STRETCH));
    pilot->stretch_count += walker->age >= WARM_UP_STEPS;
}

typedef enum { STEP_TAKEN, STEP_PLOTTED, STEP_LOST_COPY, STEP_LOST } StepOutcome;

/* If `pilot` is NULL, the walker spawns no copies and nothing is measured. */
static StepOutcome walker_step(PilotWalker *walker, const FormulaSystem *system, const Route *route,
                               PilotState *pilot) {
    WalkPhase phase = walker->at[PHASE_TRANSIENT].state < 0 ? PHASE_RECURRENT : PHASE_TRANSIENT;
    SeedPoint *at = &walker->at[phase];
    const RouteMove *move = route_pick(route, at->state, phase, random_unit(&walker->random));
    int map = system->graph.edges[move->edge].map;
    if (pilot && phase == PHASE_RECURRENT && map != MAP_NONE)
        walker_measure_stretch(
            walker, pilot,
            map_differentiate(&system->codes[map], &at->point, walker->tangent, &walker->random));
    else
        at->point = formula_system_apply(system, map, at->point, &walker->random);
    at->state = move->target;
    walker->age++;
    if (!point_is_bounded(system, at->point)) {
        walker->at[PHASE_TRANSIENT].state = -1;
        if (phase == PHASE_TRANSIENT)
            return STEP_LOST_COPY;
        walker_start(walker, system);
        return STEP_LOST;
    }
    /* Rounding hides the last bits in which C libraries differ, so every system gets the same run.
     * Other formulas go without, since stored pictures of them are framed by the run that they have
     * had. */
    for (int axis = 0; axis < 3 && system->has_variations; axis++)
        at->point.at[axis] = (float)at->point.at[axis];
    double uniform = random_unit(&walker->random);
    if (!pilot ||
        (phase == PHASE_RECURRENT && uniform >= route->route_states[at->state].spawn_probability))
        return STEP_TAKEN;
    bool plotted = at->state == 0 && uniform < route->plot_probability;
    walker->at[PHASE_TRANSIENT] = (SeedPoint){at->point, plotted ? -1 : at->state};
    return plotted ? STEP_PLOTTED : STEP_TAKEN;
}

/* Runs one walker through its burn-in and its counted steps, and keeps a group of seed points. */
static void seed_group_run(PilotState *pilot, int recurrent_state) {
    PilotRun *pilot_run = pilot->pilot_run;
    int index = pilot_run->seed_group_count++;
    PilotWalker walker = {.recurrent_state = recurrent_state,
                          .random = {hash_mix((uint64_t)index + 1)}};
    walker_start(&walker, pilot->system);
    bool diverged = false;
    for (int step = 1; step <= pilot->burn_in; step++) {
        StepOutcome outcome = walker_step(&walker, pilot->system, &pilot_run->route, NULL);
        diverged |= outcome == STEP_LOST && step > pilot->burn_in / 4;
        for (int i = 0; i < CHECKPOINTS; i++)
            if (step == pilot->burn_in >> 2 * (CHECKPOINTS - 1 - i))
                pilot->distances[i][index] = vec_length(walker.at[PHASE_RECURRENT].point);
    }
    SeedPoint seed = walker.at[PHASE_RECURRENT];
    for (int step = 0; step < pilot->effort.counted_steps; step++) {
        StepOutcome outcome = walker_step(&walker, pilot->system, &pilot_run->route, pilot);
        pilot->steps++;
        pilot->losses += outcome >= STEP_LOST_COPY;
        pilot->lost_copies += outcome == STEP_LOST_COPY;
        pilot->warm_up_steps += walker.age < WARM_UP_STEPS;
        double stride = vec_distance(seed.point, walker.at[PHASE_RECURRENT].point);
        if (walker.age > WARM_UP_STEPS && stride > 0) {
            pilot->step_moments[0]++;
            pilot->step_moments[1] += stride;
            pilot->step_moments[2] += stride * stride;
        }
        if (walker.age >= WARM_UP_STEPS)
            seed = walker.at[PHASE_RECURRENT];
        if (outcome == STEP_PLOTTED && walker.age >= WARM_UP_STEPS) {
            Vec3 shown =
                code_apply(&pilot->system->final, walker.at[PHASE_TRANSIENT].point, &walker.random);
            if (point_is_bounded(pilot->system, shown))
                pilot_run->points[pilot_run->point_count++] = shown;
        }
        pilot_run->seed_points[index * PILOT_GROUP_SIZE +
                               step * PILOT_GROUP_SIZE / pilot->effort.counted_steps] = seed;
    }
    pilot->diverged_count += diverged;
}

/* Estimates how many steps a walker in this recurrent class takes for each point that it plots. */
static double steps_per_point(const Route *route, int recurrent_state, int steps) {
    Random random = {0};
    double plotted = 1;
    for (int step = 0, copy_state = -1; step < steps; step++) {
        WalkPhase phase = copy_state < 0 ? PHASE_RECURRENT : PHASE_TRANSIENT;
        copy_state = route_pick(route, copy_state < 0 ? recurrent_state : copy_state, phase,
                                random_unit(&random))
                         ->target;
        double uniform = random_unit(&random);
        recurrent_state = phase == PHASE_RECURRENT ? copy_state : recurrent_state;
        bool stays = phase == PHASE_RECURRENT &&
                     uniform >= route->route_states[recurrent_state].spawn_probability;
        bool arrives = !stays && copy_state == 0 && uniform < route->plot_probability;
        plotted += arrives;
        copy_state = stays || arrives ? -1 : copy_state;
    }
    return steps / plotted;
}

/* Shares the walkers among the recurrent classes, so that each class plots its share of points. */
static void seed_groups_run(PilotState *pilot) {
    PilotRun *pilot_run = pilot->pilot_run;
    const Route *route = &pilot_run->route;
    double *costs = NEW(double, route->class_count), total = 0;
    for (int i = 0; i < route->class_count; i++) {
        int steps = 256 + 16384 / route->class_count;
        total += costs[i] =
            route->classes[i].share * steps_per_point(route, route->classes[i].state, steps);
    }
    pilot_run->lyapunov = log(MIN_STRETCH);
    bool measured = false; /* in a class that is not a primitive */
    for (int i = 0; i < route->class_count; i++) {
        double share = (1 - EVEN_SHARE) * costs[i] / total + EVEN_SHARE / route->class_count;
        pilot->stretch = pilot->stretch_count = 0;
        for (int left =
                 (int)clamp(ceil(share * pilot->effort.walkers - 1e-6), 1, pilot->effort.walkers);
             left--;)
            seed_group_run(pilot, route->classes[i].state);
        bool own = !pilot->system->graph.states[route->classes[i].state].primitive;
        double exponent = pilot->stretch / double_max(pilot->stretch_count, 1);
        if (own || !measured)
            pilot_run->lyapunov =
                own && !measured ? exponent : double_max(exponent, pilot_run->lyapunov);
        measured |= own;
    }
    free(costs);
}

static bool divergence_check(PilotState *pilot, Error *error) {
    const PilotRun *pilot_run = pilot->pilot_run;
    bool unstable =
        pilot_run->lyapunov > 0 && 2 * pilot->diverged_count > pilot_run->seed_group_count;
    if (unstable || 2 * pilot->warm_up_steps > pilot->steps ||
        pilot->lost_copies > pilot_run->point_count)
        return error_set(error,
                         "this system diverges: most of its walkers run off past %g, or reach a "
                         "value that is not a number",
                         pilot_divergence_bound(pilot->system));
    if (!pilot_run->point_count)
        return error_set(error, "no walker reached the set to show in %d steps",
                         pilot->effort.counted_steps);
    double quartiles[CHECKPOINTS];
    int count = pilot_run->seed_group_count;
    for (int i = 0; i < CHECKPOINTS; i++)
        quartiles[i] = order_statistic(pilot->distances[i], count, count * 3 / 4);
    if (quartiles[2] > DRIFT * quartiles[1] && quartiles[1] > quartiles[0] && quartiles[2] > 2)
        return error_set(error,
                         "this system diverges, or settles too slowly to draw: after %d steps its "
                         "walkers are still drifting away",
                         pilot->burn_in);
    return true;
}

/* A tail is cut off if its last part, which is one in `rarity`, reaches out by more than a quarter
 * of the rest. */
static void sample_bounds_find(PilotRun *pilot_run, int space, int rarity) {
    int count = pilot_run->point_count, tail = count / rarity;
    double *values = NEW(double, count);
    for (int axis = 0; axis < space; axis++) {
        double least = INFINITY, most = -INFINITY;
        for (int i = 0; i < count; i++) {
            values[i] = pilot_run->points[i].at[axis];
            least = double_min(least, values[i]);
            most = double_max(most, values[i]);
        }
        double low = order_statistic(values, count, tail);
        double high = order_statistic(values, count, count - 1 - tail);
        double slack = high > low ? (high - low) / 4 : INFINITY;
        pilot_run->low.at[axis] = least;
        pilot_run->high.at[axis] = most;
        pilot_run->core_low.at[axis] = low - least > slack ? low : least;
        pilot_run->core_high.at[axis] = most - high > slack ? high : most;
    }
    free(values);
}

static void walk_extent_find(PilotRun *pilot_run) {
    int count = pilot_run->seed_group_count * PILOT_GROUP_SIZE;
    double *values = NEW(double, count);
    for (int axis = 0; axis < 3; axis++) {
        for (int i = 0; i < count; i++)
            values[i] = pilot_run->seed_points[i].point.at[axis];
        pilot_run->walk_center.at[axis] = order_statistic(values, count, count / 2);
    }
    for (int i = 0; i < count; i++)
        values[i] = vec_distance(pilot_run->seed_points[i].point, pilot_run->walk_center);
    double median = order_statistic(values, count, count / 2);
    double decile = order_statistic(values, count, count * 9 / 10);
    pilot_run->walk_radius = double_max(double_max(median, decile / 8), 1e-6);
    free(values);
}

/* Walkers of variations that keep diverging draw the square in which they restart. */
static bool points_check(PilotState *pilot, Error *error) {
    PilotRun *pilot_run = pilot->pilot_run;
    if (!pilot->system->has_variations)
        return divergence_check(pilot, error);
    for (int i = 0, missing = !pilot_run->point_count; i < 2 * missing; i++)
        pilot_run->points[pilot_run->point_count++] = vec(2 * i - 1, 2 * i - 1, 0);
    return true;
}

static bool pilot_run_once(PilotRun *pilot_run, const FormulaSystem *system, PilotEffort effort,
                           const double *ratios, Arena *arena, Error *error) {
    *pilot_run = (PilotRun){route_make(&system->graph, ratios, arena)};
    int max_walkers = effort.walkers + pilot_run->route.class_count;
    double length = 0;
    for (int m = 0; m < system->graph.map_count; m++)
        length = double_max(length, system->chains[m] ? chain_length(system->chains[m]) : 0);
    pilot_run->points = ARENA_NEW(arena, Vec3, max_walkers * effort.counted_steps);
    pilot_run->seed_points = ARENA_NEW(arena, SeedPoint, max_walkers * PILOT_GROUP_SIZE);
    PilotState pilot = {
        system, pilot_run, effort,
        (int)clamp(WORK / max_walkers / (length + 50), MIN_BURN_IN, effort.max_burn_in)};
    for (int i = 0; i < CHECKPOINTS; i++)
        pilot.distances[i] = ARENA_NEW(arena, double, max_walkers);
    seed_groups_run(&pilot);
    if (!points_check(&pilot, error))
        return false;
    walk_extent_find(pilot_run);
    pilot_run->losses = pilot.losses / pilot.steps;
    double count = double_max(pilot.step_moments[0], 1);
    pilot_run->stride = pilot.step_moments[1] / count;
    pilot_run->stride_spread =
        sqrt(double_max(pilot.step_moments[2] / count - pow(pilot_run->stride, 2), 0));
    sample_bounds_find(pilot_run, system->space, system->has_variations ? 40 : 200);
    return true;
}

/* The geometric mean of the map's stretch over the picture. */
static double map_ratio(const PilotRun *pilot_run, const FormulaSystem *system, int map) {
    Random random = {0};
    double sum = 0, count = 0;
    for (int i = 0; i < 64; i++) {
        Vec3 point = pilot_run->points[random_below(&random, pilot_run->point_count)];
        Vec3 tangent = vec_unit(
            vec_sub(cube_point(system->space, &random), cube_point(system->space, &random)));
        Random choices = random;
        double stretch =
            vec_length(map_differentiate(&system->codes[map], &point, tangent, &choices));
        sum += isfinite(stretch) ? log(clamp(stretch, 0.1, 10)) : 0;
        count += isfinite(stretch) != 0;
    }
    return count > 0 ? double_min(exp(sum / count), 1) : 0.5;
}

/* The probabilities of transient moves depend on the maps' ratios, which are themselves measured by
 * a run. So a system with such moves is run twice. */
bool pilot_run_make(PilotRun *pilot_run, const FormulaSystem *system, bool brief, Arena *arena,
                    Error *error) {
    PilotEffort effort = brief ? BRIEF_EFFORT : FULL_EFFORT;
    if (!pilot_run_once(pilot_run, system, effort, NULL, arena, error))
        return false;
    const Graph *graph = &system->graph;
    bool has_transient_maps = false;
    for (int k = 0; k < graph->state_count; k++) {
        const RouteState *junction = &pilot_run->route.route_states[k];
        const RouteMove *moves = pilot_run->route.moves + junction->first[PHASE_TRANSIENT];
        for (int i = 0; i < junction->count[PHASE_TRANSIENT]; i++)
            has_transient_maps |= graph->edges[moves[i].edge].map != MAP_NONE;
    }
    double *ratios = ARENA_NEW(arena, double, graph->named_count);
    for (int m = 0; m < graph->named_count; m++)
        ratios[m] = map_ratio(pilot_run, system, m);
    bool valid =
        !has_transient_maps || pilot_run_once(pilot_run, system, effort, ratios, arena, error);
    pilot_run->ratios = ratios;
    return valid;
}
