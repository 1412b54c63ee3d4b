#include "analysis/measure.h"

/* Components are weighed against each other with the whole set this many pixels wide: the size of
 * a piece, since below that the mixture is fixed in the walker pools. */
static const double PIECE_PIXELS = 20;

typedef struct {
    const Components *components;
    const Graph *graph;
    const Bound *bounds;
    Measure measure;
    double log_scale;                      /* pixels a unit, at PIECE_PIXELS */
    double *log_ratios, *weights, *masses; /* logarithms; masses are at log_scale */
} Weigher;

/* The mean ratio makes a self-affine tile exactly even. A flat map counts as a tenth as thick as it
 * is long, and a constant one as small, or they would get no weight at all. */
static double map_weighing_ratio(const Affine *map, int space) {
    double ratio = affine_mean_ratio(map, space, 0.1);
    return ratio > 0 ? ratio : 0.01;
}

/* The model's weights w, scaled to spectral radius 1, replace the even weights ratio^D; the shade
 * is the quotient. Where there is no cycle to scale by, weights count against their mean. */
static void component_log_weights(Weigher *weigher, int index, double dimension) {
    const Component *component = &weigher->components->items[index];
    const Edge *edges = weigher->graph->edges;
    double sum = 0, count = 0;
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        weigher->weights[e] = log(edges[e].weight);
        sum += edges[e].map == MAP_NONE ? 0 : edges[e].weight;
        count += edges[e].map != MAP_NONE;
    }
    double level = component->cyclic
                       ? component_perron_solve(weigher->components, index, weigher->weights, NULL,
                                                weigher->masses)
                       : log(count > 0 ? sum / count : 1);
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        if (edges[e].map != MAP_NONE)
            weigher->measure.edges[e].log_weight =
                weigher->weights[e] - level - dimension * weigher->log_ratios[e];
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
static void component_calibrate(Weigher *weigher, const Component *component, double dimension) {
    double offset = 0;
    for (int i = 0; i < component->count; i++) {
        int k = component->states[i];
        const State *state = &weigher->graph->states[k];
        double size = weigher->bounds ? 2 * weigher->bounds[k].radius : 1;
        double wanted = state->primitive
                            ? log(state->content) + dimension * weigher->log_scale
                            : dimension * double_max(log(size) + weigher->log_scale, -20);
        offset += (wanted - weigher->masses[k]) / component->count;
    }
    for (int i = 0; i < component->count; i++)
        weigher->masses[component->states[i]] += offset;
}

static void component_relax(Weigher *weigher, int index) {
    const Component *component = &weigher->components->items[index];
    for (int i = 0; i < component->count; i++)
        weigher->masses[component->states[i]] = -1e200;
    IrreducibleBlock block = component_block(weigher->components, index);
    double *last = &weigher->masses[component->states[component->count - 1]];
    for (int round = 0; round < 50 + 1000000 / weigher->graph->edge_count; round++) {
        double before = *last;
        perron_sweep(&block, weigher->weights, true, weigher->masses);
        if (round > 10 && *last - before < 1e-9)
            break;
    }
}

static void component_weigh(Weigher *weigher, int index) {
    const Components *components = weigher->components;
    const Component *component = &components->items[index];
    const Edge *edges = weigher->graph->edges;
    Measure *measure = &weigher->measure;

    double inherited = 0;
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        if (components->of_state[edges[e].source] == index)
            weigher->log_ratios[e] = double_min(weigher->log_ratios[e], log(0.99));
        else
            inherited = double_max(measure->states[edges[e].source].exponent, inherited);
        measure->edges[e].ratio = exp(weigher->log_ratios[e]);
    }
    double dimension = 0;
    if (component->cyclic)
        dimension =
            component_perron_solve(components, index, NULL, weigher->log_ratios, weigher->masses);
    if (weigher->graph->weighted)
        component_log_weights(weigher, index, dimension);

    double exponent = component->closed   ? dimension
                      : component->cyclic ? exponent_blend(dimension, inherited)
                                          : inherited;
    for (int i = 0; i < component->count; i++)
        measure->states[component->states[i]].exponent = exponent;
    for (int i = 0; i < component->edge_count; i++) {
        int e = component->edges[i];
        weigher->weights[e] = measure->edges[e].log_weight +
                              measure->states[edges[e].source].exponent * weigher->log_ratios[e];
    }
    if (component->closed)
        component_calibrate(weigher, component, dimension);
    else
        component_relax(weigher, index);
}

static void state_finish(Weigher *weigher, int k) {
    const State *state = &weigher->graph->states[k];
    EdgeMeasure *edges = weigher->measure.edges;
    int end = state->first_edge + state->edge_count;
    double sum = 0;
    for (int e = state->first_edge; e < end; e++) {
        double share = weigher->weights[e] + weigher->masses[weigher->graph->edges[e].source];
        sum += edges[e].probability = exp(clamp(share - weigher->masses[k], -600, 600));
    }
    for (int e = state->first_edge; e < end; e++)
        edges[e].probability /= sum;
    StateMeasure *own = &weigher->measure.states[k];
    own->log_mass = weigher->masses[k] - own->exponent * weigher->log_scale;
}

Measure measure_find(const Components *components, const Bound *bounds, Arena *arena) {
    const Graph *graph = components->graph;
    double size = bounds && bounds[0].radius > 0 ? 2 * bounds[0].radius : 1;
    Weigher weigher = {.components = components,
                       .graph = graph,
                       .bounds = bounds,
                       .measure = {ARENA_NEW(arena, EdgeMeasure, graph->edge_count),
                                   ARENA_NEW(arena, StateMeasure, graph->state_count)},
                       .log_scale = log(PIECE_PIXELS / size),
                       .log_ratios = NEW(double, graph->edge_count),
                       .weights = NEW(double, graph->edge_count),
                       .masses = NEW(double, graph->state_count)};
    for (int e = 0; e < graph->edge_count; e++)
        weigher.log_ratios[e] =
            log(map_weighing_ratio(graph_transform(graph, &graph->edges[e]), graph->space));
    for (int c = 0; c < components->count; c++)
        component_weigh(&weigher, c);
    for (int k = 0; k < graph->state_count; k++)
        state_finish(&weigher, k);
    free(weigher.log_ratios);
    free(weigher.weights);
    free(weigher.masses);
    return weigher.measure;
}

int measure_pick(const Measure *measure, const Graph *graph, int state, double uniform) {
    int e = graph->states[state].first_edge, last = e + graph->states[state].edge_count - 1;
    for (; e < last && uniform >= measure->edges[e].probability; e++)
        uniform -= measure->edges[e].probability;
    return e;
}
