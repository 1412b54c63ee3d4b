#include "analysis/measure.h"

/* The masses of components are compared with the whole set drawn this many pixels wide. That is the
 * size of a piece of the cut, below which the walker pools fix the mixture. */
static const double PIECE_PIXELS = 20;

typedef struct {
    const Components *components;
    const Graph *graph;
    const Bound *bounds;
    Measure measure;
    double log_scale;                      /* pixels a unit, at PIECE_PIXELS */
    double *log_ratios, *weights, *masses; /* logarithms; masses are at log_scale */
} MeasureSolver;

/* The mean ratio gives a self-affine tile an exactly uniform measure. A singular map counts as a
 * tenth as thick as it is long, and a constant map as having a ratio of 0.01, or they would get no
 * weight at all. */
static double map_measure_ratio(const Affine *map, int space) {
    double ratio = affine_mean_ratio(map, space, 0.1);
    return ratio > 0 ? ratio : 0.01;
}

/* The model's weights, scaled to spectral radius 1, replace the uniform weights ratio^D. An edge's
 * log weight is the logarithm of the quotient of the two. In a component with no cycle, the weights
 * are scaled by their mean instead. */
static void component_log_weights(MeasureSolver *solver, int index, double dimension) {
    const Component *component = &solver->components->items[index];
    const Edge *edges = solver->graph->edges;
    double sum = 0, count = 0;
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        solver->weights[e] = log(edges[e].weight);
        sum += edges[e].map == MAP_NONE ? 0 : edges[e].weight;
        count += edges[e].map != MAP_NONE;
    }
    double level = component->cyclic ? component_perron_solve(solver->components, index,
                                                              solver->weights, NULL, solver->masses)
                                     : log(count > 0 ? sum / count : 1);
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        if (edges[e].map != MAP_NONE)
            solver->measure.edges[e].log_weight =
                solver->weights[e] - level - dimension * solver->log_ratios[e];
    }
}

/* A component of dimension D that draws on sets of exponent E has, at e^L pixels, a mass of about
 * the integral of exp(D t + E (L - t)) over the levels t in [0, L]. A power law of exponent D + g
 * sums the same levels to exp(E L) / g, so g = (D - E) / (exp((D - E) L) - 1). This tends to the
 * larger of D and E when they differ, and to D + 1/L when they meet. */
static double exponent_blend(double dimension, double inherited) {
    double gap = dimension - inherited, levels = log(PIECE_PIXELS);
    return dimension + double_max(fabs(gap) < 1e-9 ? 1 / levels : gap / expm1(gap * levels), 0.02);
}

/* Scales a closed component's Perron vector so that a set s pixels wide weighs about s^D. */
static void component_normalize(MeasureSolver *solver, const Component *component,
                                double dimension) {
    double offset = 0;
    for (int i = 0; i < component->count; i++) {
        int k = component->states[i];
        const State *state = &solver->graph->states[k];
        double size = solver->bounds ? 2 * solver->bounds[k].radius : 1;
        double wanted = state->primitive
                            ? log(state->content) + dimension * solver->log_scale
                            : dimension * double_max(log(size) + solver->log_scale, -20);
        offset += (wanted - solver->masses[k]) / component->count;
    }
    for (int i = 0; i < component->count; i++)
        solver->masses[component->states[i]] += offset;
}

static void component_relax(MeasureSolver *solver, int index) {
    const Component *component = &solver->components->items[index];
    for (int i = 0; i < component->count; i++)
        solver->masses[component->states[i]] = -1e200;
    IrreducibleBlock block = component_block(solver->components, index);
    double *last = &solver->masses[component->states[component->count - 1]];
    for (int round = 0; round < 50 + 1000000 / solver->graph->edge_count; round++) {
        double before = *last;
        perron_sweep(&block, solver->weights, true, solver->masses);
        if (round > 10 && *last - before < 1e-9)
            break;
    }
}

static void component_solve(MeasureSolver *solver, int index) {
    const Components *components = solver->components;
    const Component *component = &components->items[index];
    const Edge *edges = solver->graph->edges;
    Measure *measure = &solver->measure;

    double inherited = 0;
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        if (components->of_state[edges[e].source] == index)
            solver->log_ratios[e] = double_min(solver->log_ratios[e], log(0.99));
        else
            inherited = double_max(measure->states[edges[e].source].exponent, inherited);
        measure->edges[e].ratio = exp(solver->log_ratios[e]);
    }
    double dimension = 0;
    if (component->cyclic)
        dimension =
            component_perron_solve(components, index, NULL, solver->log_ratios, solver->masses);
    if (solver->graph->weighted)
        component_log_weights(solver, index, dimension);

    double exponent = component->closed   ? dimension
                      : component->cyclic ? exponent_blend(dimension, inherited)
                                          : inherited;
    for (int i = 0; i < component->count; i++)
        measure->states[component->states[i]].exponent = exponent;
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        solver->weights[e] = measure->edges[e].log_weight +
                             measure->states[edges[e].source].exponent * solver->log_ratios[e];
    }
    if (component->closed)
        component_normalize(solver, component, dimension);
    else
        component_relax(solver, index);
}

static void state_finish(MeasureSolver *solver, int k) {
    const State *state = &solver->graph->states[k];
    EdgeMeasure *edges = solver->measure.edges;
    int end = state->first_edge + state->edge_count;
    double sum = 0;
    for (int e = state->first_edge; e < end; e++) {
        double share = solver->weights[e] + solver->masses[solver->graph->edges[e].source];
        sum += edges[e].probability = exp(clamp(share - solver->masses[k], -600, 600));
    }
    for (int e = state->first_edge; e < end; e++)
        edges[e].probability /= sum;
    StateMeasure *own = &solver->measure.states[k];
    own->log_mass = solver->masses[k] - own->exponent * solver->log_scale;
}

Measure measure_find(const Components *components, const Bound *bounds, Arena *arena) {
    const Graph *graph = components->graph;
    double size = bounds && bounds[0].radius > 0 ? 2 * bounds[0].radius : 1;
    MeasureSolver solver = {.components = components,
                            .graph = graph,
                            .bounds = bounds,
                            .measure = {ARENA_NEW(arena, EdgeMeasure, graph->edge_count),
                                        ARENA_NEW(arena, StateMeasure, graph->state_count)},
                            .log_scale = log(PIECE_PIXELS / size),
                            .log_ratios = NEW(double, graph->edge_count),
                            .weights = NEW(double, graph->edge_count),
                            .masses = NEW(double, graph->state_count)};
    for (int e = 0; e < graph->edge_count; e++)
        solver.log_ratios[e] =
            log(map_measure_ratio(graph_transform(graph, &graph->edges[e]), graph->space));
    for (int c = 0; c < components->count; c++)
        component_solve(&solver, c);
    for (int k = 0; k < graph->state_count; k++)
        state_finish(&solver, k);
    free(solver.log_ratios);
    free(solver.weights);
    free(solver.masses);
    return solver.measure;
}

int measure_pick(const Measure *measure, const Graph *graph, int state, double uniform) {
    int e = graph->states[state].first_edge, last = e + graph->states[state].edge_count - 1;
    for (; e < last && uniform >= measure->edges[e].probability; e++)
        uniform -= measure->edges[e].probability;
    return e;
}
