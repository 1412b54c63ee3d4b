#include "analysis/pilot_run.h"

enum {
    WALKER_COUNT = 256, /* and one more for each home */
    COUNTED_STEPS = 256,
    LONGEST_SETTLING = 4096,
    INFANCY = 8, /* steps after a restart that are not counted */
    CHECKPOINTS = 3,
};

static const double WORK = 3e8;        /* instructions, for settling */
static const double NUDGE = 1e-7;      /* between twins, relative to the point */
static const double FLATTEST = 1e-6;   /* a step that merges twins counts as this stretch */
static const double EVEN_SHARE = 0.05; /* of the walkers, split evenly among the homes */
static const double DRIFT = 1.6;       /* in four times as long, a random walk gets twice as far */

typedef struct {
    SeedPoint at[LEG_COUNT]; /* the state of the copy is -1 while there is none */
    Vec3 heading;            /* toward its twin */
    int home, age;
    Random random;
} Walker;

typedef struct {
    const FormulaSystem *system;
    PilotRun *pilot_run;
    int settling;
    double *distances[CHECKPOINTS]; /* of each walker, after 1/16, 1/4 and all of the settling */
    double stretch, stretch_count;  /* a sum of logarithms, in the present home */
    double steps, losses, infant_steps, lost_copies;
    double strides[3]; /* sums of the powers 0, 1 and 2 of their lengths */
    int mortal_count;  /* walkers that diverged after the first quarter of the settling */
} Taker;

static bool point_holds(Vec3 point) {
    return fabs(point.x) + fabs(point.y) + fabs(point.z) < PILOT_DIVERGED;
}

static Vec3 cube_point(int space, Random *random) {
    Vec3 point = {0};
    for (int axis = 0; axis < space; axis++)
        point.at[axis] = random_unit(random);
    return point;
}

static void walker_start(Walker *walker, int space) {
    walker->at[LEG_HOME] = (SeedPoint){cube_point(space, &walker->random), walker->home};
    walker->at[LEG_AWAY].state = -1;
    walker->heading = vec_unit(cube_point(space, &walker->random));
    walker->age = 0;
}

/* What the map makes of a short step from the point, over its length. */
static Vec3 map_derive(const FormulaSystem *system, int map, Vec3 point, Vec3 heading,
                       Random random) {
    double nudge = NUDGE * double_max(vec_length(point), 1e-2);
    Random same = random;
    Vec3 twin = formula_system_apply(system, map, vec_add_scaled(point, heading, nudge), &same);
    return vec_scale(vec_sub(twin, formula_system_apply(system, map, point, &random)), 1 / nudge);
}

/* Benettin's method: the heading turns toward the direction that is stretched most. */
static void walker_stretch(Walker *walker, Taker *taker, int map) {
    Vec3 image =
        map_derive(taker->system, map, walker->at[LEG_HOME].point, walker->heading, walker->random);
    double stretch = vec_length(image);
    if (map == MAP_NONE || !(stretch < PILOT_DIVERGED))
        return;
    if (stretch > 0)
        walker->heading = vec_unit(image);
    taker->stretch += walker->age < INFANCY ? 0 : log(double_max(stretch, FLATTEST));
    taker->stretch_count += walker->age >= INFANCY;
}

typedef enum { STEP_TAKEN, STEP_SHOWN, STEP_LOST_COPY, STEP_LOST } Outcome;

/* With no taker, the walker stays at home and nothing is measured. */
static Outcome walker_step(Walker *walker, const FormulaSystem *system, const Route *route,
                           Taker *taker) {
    Leg leg = walker->at[LEG_AWAY].state < 0 ? LEG_HOME : LEG_AWAY;
    SeedPoint *at = &walker->at[leg];
    const Move *move = route_pick(route, at->state, leg, random_unit(&walker->random));
    int map = system->graph.edges[move->edge].map;
    if (taker && leg == LEG_HOME)
        walker_stretch(walker, taker, map);
    *at = (SeedPoint){formula_system_apply(system, map, at->point, &walker->random), move->target};
    walker->age++;
    if (!point_holds(at->point)) {
        walker->at[LEG_AWAY].state = -1;
        if (leg == LEG_AWAY)
            return STEP_LOST_COPY;
        walker_start(walker, system->space);
        return STEP_LOST;
    }
    double chance = random_unit(&walker->random);
    if (!taker || (leg == LEG_HOME && chance >= route->junctions[at->state].departure))
        return STEP_TAKEN;
    bool shown = at->state == 0 && chance < route->arrival;
    walker->at[LEG_AWAY] = (SeedPoint){at->point, shown ? -1 : at->state};
    return shown ? STEP_SHOWN : STEP_TAKEN;
}

static void brood_raise(Taker *taker, int home) {
    PilotRun *pilot_run = taker->pilot_run;
    int index = pilot_run->seed_group_count++;
    Walker walker = {.home = home, .random = {hash_mix((uint64_t)index + 1)}};
    walker_start(&walker, taker->system->space);
    bool mortal = false;
    for (int step = 1; step <= taker->settling; step++) {
        Outcome outcome = walker_step(&walker, taker->system, &pilot_run->route, NULL);
        mortal |= outcome == STEP_LOST && step > taker->settling / 4;
        for (int i = 0; i < CHECKPOINTS; i++)
            if (step == taker->settling >> 2 * (CHECKPOINTS - 1 - i))
                taker->distances[i][index] = vec_length(walker.at[LEG_HOME].point);
    }
    SeedPoint settled = walker.at[LEG_HOME];
    for (int step = 0; step < COUNTED_STEPS; step++) {
        Outcome outcome = walker_step(&walker, taker->system, &pilot_run->route, taker);
        taker->steps++;
        taker->losses += outcome >= STEP_LOST_COPY;
        taker->lost_copies += outcome == STEP_LOST_COPY;
        taker->infant_steps += walker.age < INFANCY;
        double stride = vec_distance(settled.point, walker.at[LEG_HOME].point);
        for (int power = 0; power < 3 && walker.age > INFANCY && stride > 0; power++)
            taker->strides[power] += pow(stride, power);
        if (walker.age >= INFANCY)
            settled = walker.at[LEG_HOME];
        if (outcome == STEP_SHOWN && walker.age >= INFANCY)
            pilot_run->points[pilot_run->point_count++] = walker.at[LEG_AWAY].point;
        pilot_run->seed_points[index * PILOT_GROUP_SIZE + step * PILOT_GROUP_SIZE / COUNTED_STEPS] =
            settled;
    }
    taker->mortal_count += mortal;
}

/* The steps that it takes to show one point from a home. */
static double home_cost(const Route *route, int home, int steps) {
    Random random = {0};
    double shown = 1;
    for (int step = 0, away = -1; step < steps; step++) {
        Leg leg = away < 0 ? LEG_HOME : LEG_AWAY;
        away = route_pick(route, away < 0 ? home : away, leg, random_unit(&random))->target;
        double chance = random_unit(&random);
        home = leg == LEG_HOME ? away : home;
        bool stays = leg == LEG_HOME && chance >= route->junctions[home].departure;
        bool arrives = !stays && away == 0 && chance < route->arrival;
        shown += arrives;
        away = stays || arrives ? -1 : away;
    }
    return steps / shown;
}

static void broods_raise(Taker *taker) {
    PilotRun *pilot_run = taker->pilot_run;
    const Route *route = &pilot_run->route;
    double *needs = NEW(double, route->home_count), total = 0;
    for (int i = 0; i < route->home_count; i++) {
        int steps = 256 + 16384 / route->home_count;
        total += needs[i] = route->homes[i].share * home_cost(route, route->homes[i].state, steps);
    }
    pilot_run->lyapunov = log(FLATTEST);
    bool measured = false; /* in a home that is not a primitive */
    for (int i = 0; i < route->home_count; i++) {
        double share = (1 - EVEN_SHARE) * needs[i] / total + EVEN_SHARE / route->home_count;
        taker->stretch = taker->stretch_count = 0;
        for (int left = (int)clamp(ceil(share * WALKER_COUNT - 1e-6), 1, WALKER_COUNT); left--;)
            brood_raise(taker, route->homes[i].state);
        bool own = !taker->system->graph.states[route->homes[i].state].primitive;
        double exponent = taker->stretch / double_max(taker->stretch_count, 1);
        if (own || !measured)
            pilot_run->lyapunov =
                own && !measured ? exponent : double_max(exponent, pilot_run->lyapunov);
        measured |= own;
    }
    free(needs);
}

static int number_compare(const void *first, const void *second) {
    double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

static bool walkers_judge(Taker *taker, Error *error) {
    const PilotRun *pilot_run = taker->pilot_run;
    bool unstable =
        pilot_run->lyapunov > 0 && 2 * taker->mortal_count > pilot_run->seed_group_count;
    if (unstable || 2 * taker->infant_steps > taker->steps ||
        taker->lost_copies > pilot_run->point_count)
        return error_set(error,
                         "this system diverges: most of its walkers run off past %g, or reach a "
                         "value that is not a number",
                         PILOT_DIVERGED);
    if (!pilot_run->point_count)
        return error_set(error, "no walker reached the set to show in %d steps", COUNTED_STEPS);
    double reach[CHECKPOINTS];
    for (int i = 0; i < CHECKPOINTS; i++) {
        qsort(taker->distances[i], (size_t)pilot_run->seed_group_count, sizeof(double),
              number_compare);
        reach[i] = taker->distances[i][pilot_run->seed_group_count * 3 / 4];
    }
    if (reach[2] > DRIFT * reach[1] && reach[1] > reach[0] && reach[2] > 2)
        return error_set(error,
                         "this system diverges, or settles too slowly to draw: after %d steps its "
                         "walkers are still drifting away",
                         taker->settling);
    return true;
}

/* A tail is cut off if its last half percent reaches out by more than a quarter of the rest. */
static void bounds_find(PilotRun *pilot_run, int space) {
    int count = pilot_run->point_count, tail = count / 200;
    double *sorted = NEW(double, count);
    for (int axis = 0; axis < space; axis++) {
        for (int i = 0; i < count; i++)
            sorted[i] = pilot_run->points[i].at[axis];
        qsort(sorted, (size_t)count, sizeof *sorted, number_compare);
        double low = sorted[tail], high = sorted[count - 1 - tail];
        double slack = high > low ? (high - low) / 4 : INFINITY;
        pilot_run->low.at[axis] = sorted[0];
        pilot_run->high.at[axis] = sorted[count - 1];
        pilot_run->core_low.at[axis] = low - sorted[0] > slack ? low : sorted[0];
        pilot_run->core_high.at[axis] = sorted[count - 1] - high > slack ? high : sorted[count - 1];
    }
    free(sorted);
}

static bool census_count(PilotRun *pilot_run, const FormulaSystem *system, const double *ratios,
                         Arena *arena, Error *error) {
    *pilot_run = (PilotRun){route_make(&system->graph, ratios, arena)};
    int most = WALKER_COUNT + pilot_run->route.home_count, length = 0;
    for (int m = 0; m < system->graph.map_count; m++)
        length = int_max(length, system->formulas[m] ? formula_map_length(system->formulas[m]) : 0);
    pilot_run->points = ARENA_NEW(arena, Vec3, most * COUNTED_STEPS);
    pilot_run->seed_points = ARENA_NEW(arena, SeedPoint, most * PILOT_GROUP_SIZE);
    Taker taker = {system, pilot_run,
                   (int)clamp(WORK / most / (length + 50), 256, LONGEST_SETTLING)};
    for (int i = 0; i < CHECKPOINTS; i++)
        taker.distances[i] = ARENA_NEW(arena, double, most);
    broods_raise(&taker);
    if (!walkers_judge(&taker, error))
        return false;
    pilot_run->yield = pilot_run->point_count / taker.steps;
    pilot_run->losses = taker.losses / taker.steps;
    double count = double_max(taker.strides[0], 1);
    pilot_run->stride = taker.strides[1] / count;
    pilot_run->stride_spread =
        sqrt(double_max(taker.strides[2] / count - pow(pilot_run->stride, 2), 0));
    bounds_find(pilot_run, system->space);
    return true;
}

/* The geometric mean of the map's stretch over the picture. */
static double map_ratio(const PilotRun *pilot_run, const FormulaSystem *system, int map) {
    Random random = {0};
    double sum = 0, count = 0;
    for (int i = 0; i < 64; i++) {
        Vec3 point = pilot_run->points[random_below(&random, pilot_run->point_count)];
        Vec3 heading = vec_unit(
            vec_sub(cube_point(system->space, &random), cube_point(system->space, &random)));
        double stretch = vec_length(map_derive(system, map, point, heading, random));
        sum += isfinite(stretch) ? log(clamp(stretch, 0.1, 10)) : 0;
        count += isfinite(stretch) != 0;
    }
    return count > 0 ? double_min(exp(sum / count), 1) : 0.5;
}

/* The shares of maps on the way from home depend on their ratios, which take a census to find. */
bool pilot_run_make(PilotRun *pilot_run, const FormulaSystem *system, Arena *arena, Error *error) {
    if (!census_count(pilot_run, system, NULL, arena, error))
        return false;
    const Graph *graph = &system->graph;
    bool travels = false;
    for (int k = 0; k < graph->state_count; k++) {
        const Junction *junction = &pilot_run->route.junctions[k];
        const Move *moves = pilot_run->route.moves + junction->first[LEG_AWAY];
        for (int i = 0; i < junction->count[LEG_AWAY]; i++)
            travels |= graph->edges[moves[i].edge].map != MAP_NONE;
    }
    double *ratios = ARENA_NEW(arena, double, graph->named_count);
    for (int m = 0; m < graph->named_count; m++)
        ratios[m] = map_ratio(pilot_run, system, m);
    bool counted = !travels || census_count(pilot_run, system, ratios, arena, error);
    pilot_run->ratios = ratios;
    return counted;
}
