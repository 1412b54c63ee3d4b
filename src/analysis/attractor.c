#include "analysis/attractor.h"

#include "base/order_statistic.h"

enum { LYAPUNOV_STEPS = 50000, BOUND_SAMPLES = 20000, MAX_SAMPLE_PATH = 20000 };

static double affine_norm(const Affine *map) {
    return sqrt(vec_dot(map->row[0], map->row[0]) + vec_dot(map->row[1], map->row[1]) +
                vec_dot(map->row[2], map->row[2]));
}

Vec3 attractor_sample(const Attractor *attractor, int state, Random *random) {
    const Graph *graph = attractor->graph;
    Affine path = affine_identity();
    for (int step = 0; step < MAX_SAMPLE_PATH && affine_norm(&path) > 1e-8; step++) {
        const Edge *edge =
            &graph->edges[measure_pick(&attractor->measure, graph, state, random_unit(random))];
        path = affine_compose(&path, graph_transform(graph, edge));
        state = edge->source;
    }
    return affine_apply(&path, attractor->bounds[state].point);
}

double attractor_lyapunov(const Attractor *attractor, int component) {
    const Graph *graph = attractor->graph;
    Random random = {1};
    int state = attractor->components.items[component].states[0], steps = 0;
    int tries = int_max(LYAPUNOV_STEPS / attractor->components.count, 1000);
    Vec3 direction = vec_unit(vec(0.6, 0.7, graph->space == 3 ? 0.4 : 0));
    double sum = 0;
    while (tries-- > 0) {
        const Edge *edge =
            &graph->edges[measure_pick(&attractor->measure, graph, state, random_unit(&random))];
        if (attractor->components.of_state[edge->source] != component)
            continue;
        direction = affine_apply_transpose(graph_transform(graph, edge), direction);
        if (vec_length(direction) == 0)
            return -INFINITY;
        sum += log(vec_length(direction));
        direction = vec_unit(direction);
        state = edge->source;
        steps++;
    }
    return steps ? sum / steps : -INFINITY;
}

/* Estimates the bounds from samples. A set whose maps contract only on average can have a thin,
 * unbounded tail, so the box leaves out outliers. */
static bool bounds_estimate(Attractor *attractor) {
    double *values = NEW(double, 3 * BOUND_SAMPLES);
    Random random = {2};
    bool finite = true;
    for (int i = 0; i < BOUND_SAMPLES && finite; i++) {
        Vec3 point = attractor_sample(attractor, 0, &random);
        finite = vec_length(point) < 1e30;
        for (int axis = 0; axis < 3; axis++)
            values[axis * BOUND_SAMPLES + i] = point.at[axis];
    }
    Bound bound = {0};
    for (int axis = 0; axis < 3 && finite; axis++) {
        double *samples = values + axis * BOUND_SAMPLES;
        double least = order_statistic(samples, BOUND_SAMPLES, 0);
        double low = order_statistic(samples, BOUND_SAMPLES, BOUND_SAMPLES / 200);
        double high = order_statistic(samples, BOUND_SAMPLES, BOUND_SAMPLES * 199 / 200);
        double most = order_statistic(samples, BOUND_SAMPLES, BOUND_SAMPLES - 1);
        bound.low.at[axis] = double_max(least, low - 0.2 * (high - low));
        bound.high.at[axis] = double_min(most, high + 0.2 * (high - low));
    }
    free(values);
    bound.point = bound.center = vec_mix(bound.low, bound.high, 0.5);
    bound.half = vec_sub(bound.high, bound.center);
    bound.radius = vec_length(bound.half);
    for (int k = 0; k < attractor->graph->state_count; k++)
        attractor->bounds[k] = bound;
    return finite;
}

static bool average_contraction_check(Attractor *attractor, Error *error) {
    const Graph *graph = attractor->graph;
    for (int k = 0; k < graph->state_count; k++)
        attractor->bounds[k] = (Bound){0};
    for (int c = 0; c < attractor->components.count; c++) {
        const Component *component = &attractor->components.items[c];
        double exponent = component->cyclic ? attractor_lyapunov(attractor, c) : -1;
        if (exponent < -2e-3)
            continue;
        const Map *worst = NULL;
        for (int i = 0; i < component->edge_count; i++) {
            int map = graph->edges[component->edges[i]].map;
            if (map != MAP_NONE && map < graph->named_count &&
                (!worst ||
                 affine_ratio(&graph->maps[map].transform) > affine_ratio(&worst->transform)))
                worst = &graph->maps[map];
        }
        if (worst)
            return error_set(error,
                             "the system diverges: its maps do not contract, even on average (a "
                             "step scales by %.4g; map '%s' stretches most, by %.4g)",
                             exp(exponent), worst->name, affine_ratio(&worst->transform));
    }
    return bounds_estimate(attractor) ||
           error_set(error, "the system diverges: its points run past 1e30");
}

bool attractor_analyse(Attractor *attractor, const Graph *graph, Error *error) {
    *attractor = (Attractor){.graph = graph};
    Arena *arena = &attractor->arena;
    attractor->components = components_find(graph, arena);
    Bound *bounds = attractor->bounds = ARENA_NEW(arena, Bound, graph->state_count);
    attractor->contractive = bounds_find(&attractor->components, bounds);
    attractor->measure =
        measure_find(&attractor->components, attractor->contractive ? bounds : NULL, arena);
    if (!attractor->contractive && !average_contraction_check(attractor, error)) {
        attractor_free(attractor);
        return false;
    }
    attractor->centered = ARENA_NEW(arena, Affine, graph->edge_count);
    for (int k = 0; k < graph->state_count; k++) {
        const State *state = &graph->states[k];
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            Affine map = *graph_transform(graph, &graph->edges[e]);
            Vec3 image = affine_apply(&map, bounds[graph->edges[e].source].center);
            map.shift = vec_sub(image, bounds[k].center);
            attractor->centered[e] = map;
        }
    }
    return true;
}

const Attractor *attractor_unweighted(const Attractor *attractor, Arena *arena) {
    Graph *graph = arena_copy(arena, attractor->graph, 1, sizeof *graph);
    Attractor *uniform = arena_copy(arena, attractor, 1, sizeof *uniform);
    graph->weighted = false;
    uniform->arena = (Arena){0};
    uniform->graph = uniform->components.graph = graph;
    uniform->measure = measure_find(&uniform->components, uniform->bounds, arena);
    return uniform;
}

void attractor_free(Attractor *attractor) {
    arena_free(&attractor->arena);
    *attractor = (Attractor){0};
}

double attractor_component_dimension(const Attractor *attractor, int index) {
    const Graph *graph = attractor->graph;
    const Component *component = &attractor->components.items[index];
    if (!component->cyclic)
        return 0;
    double *slopes = NEW(double, graph->edge_count), *values = NEW(double, graph->state_count);
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        slopes[e] = log(double_max(affine_ratio(graph_transform(graph, &graph->edges[e])), 1e-300));
    }
    double dimension = component_perron_solve(&attractor->components, index, NULL, slopes, values);
    /* If a cycle does not contract, then there is no root, or the spectral radius only tends to 1.
     * In both cases the spectral radius at a slightly larger s is not below 1. */
    for (int i = 0; i < component->edge_count; i++)
        slopes[component->edges[i]] *= dimension + 0.01;
    bool decays =
        dimension >= 0 && dimension < 1e6 &&
        component_perron_solve(&attractor->components, index, slopes, NULL, values) < -1e-9;
    free(slopes);
    free(values);
    return decays ? dimension : NAN;
}

double attractor_dimension(const Attractor *attractor) {
    double largest = 0;
    for (int c = 0; c < attractor->components.count && !isnan(largest); c++)
        if (!attractor->graph->states[attractor->components.items[c].states[0]].primitive)
            largest = double_max(largest, attractor_component_dimension(attractor, c));
    return largest;
}
