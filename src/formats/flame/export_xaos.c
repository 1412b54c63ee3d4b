/* A model's language as weights and xaos.
 *
 * The model's measure is a Markov chain that runs backward. Run forward, it takes each edge in
 * proportion to the flow along it: its state's stationary share times its probability. An edge may
 * follow a transform if its source is that transform's state, or includes it. */
#include "formats/flame/export_parts.h"
#include "formats/flame/flame.h"
#include "kinds/affine/scene.h"
#include "kinds/formula/flows.h"
#include "kinds/formula/kind.h"

typedef struct {
    const Graph *graph;
    Route route;
    int *transform_of; /* for each edge that has a map */
} XaosMaker;

static bool language_check(const Graph *graph, Arena *arena, Error *error) {
    for (int k = 0; k < graph->state_count; k++)
        if (graph->states[k].primitive)
            return error_set(error, "a flame cannot hold a start point or a primitive, and this "
                                    "model draws one");
    Components components = components_find(graph, arena);
    int closed = 0;
    for (int c = 0; c < components.count; c++)
        closed += components.items[c].closed;
    if (closed > 1)
        return error_set(error,
                         "a flame's xaos holds one closed class of states, and this language "
                         "has %d that never lead to each other",
                         closed);
    for (int k = 0; k < graph->state_count; k++) {
        const Edge *edges = graph_edges(graph, k);
        for (int i = 0; i < graph->states[k].edge_count; i++)
            if (edges[i].map != MAP_NONE && !components.items[components.of_state[k]].closed)
                return error_set(error,
                                 "a flame's xaos holds one closed class of states, but this "
                                 "language leaves its class for good by map '%s'",
                                 graph->maps[edges[i].map].name);
    }
    return true;
}

/* The chain by which the scene is drawn. An affine one has its own probabilities. */
static Route scene_route(const Scene *scene, Arena *arena) {
    if (model_formulas(scene->model))
        return scene_pilot_run(scene)->route;
    Graph graph = *scene->model->words;
    graph.weighted = true;
    graph.edges = arena_copy(arena, graph.edges, (size_t)graph.edge_count, sizeof(Edge));
    const EdgeMeasure *measures = affine_scene(scene)->attractor.measure.edges;
    for (int e = 0; e < graph.edge_count; e++)
        graph.edges[e].weight = measures[e].probability;
    Route route = route_make(&graph, NULL, arena);
    for (int e = 0; e < graph.edge_count; e++)
        route.probabilities[e] = measures[e].probability;
    return route;
}

static bool transforms_find(Xaos *xaos, const XaosMaker *maker, Error *error) {
    const Graph *graph = maker->graph;
    for (int k = 0; k < graph->state_count; k++) {
        const State *state = &graph->states[k];
        int first = xaos->count;
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            int map = graph->edges[e].map, index = first;
            if (map == MAP_NONE)
                continue;
            while (index < xaos->count && xaos->transforms[index].map != map)
                index++;
            if (index == FLAME_MAX_XFORMS)
                return error_set(error,
                                 "with one for each map into each state, this model is past a "
                                 "flame's limit of %d transforms",
                                 FLAME_MAX_XFORMS);
            if (index == xaos->count)
                xaos->transforms[xaos->count++] = (XaosTransform){k, map};
            xaos->transforms[index].weight +=
                maker->route.visits[k] * maker->route.probabilities[e];
            maker->transform_of[e] = index;
        }
    }
    return true;
}

/* The part of a state's measure that is a certain other state's, by inclusion alone. `parts` has 1
 * for that state, and NaN for those that are not known yet. */
static double included_part(const XaosMaker *maker, int k, double *parts) {
    if (!isnan(parts[k]))
        return parts[k];
    const State *state = &maker->graph->states[k];
    double part = 0;
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++)
        if (maker->graph->edges[e].map == MAP_NONE)
            part += maker->route.probabilities[e] *
                    included_part(maker, maker->graph->edges[e].source, parts);
    return parts[k] = part;
}

static void row_fill(const Xaos *xaos, const XaosMaker *maker, int from, double *row) {
    const Graph *graph = maker->graph;
    double *parts = NEW(double, graph->state_count), largest = 1e-300;
    for (int k = 0; k < graph->state_count; k++)
        parts[k] = k == from ? 1 : NAN;
    for (int e = 0; e < graph->edge_count; e++) {
        if (graph->edges[e].map == MAP_NONE)
            continue;
        const XaosTransform *next = &xaos->transforms[maker->transform_of[e]];
        row[maker->transform_of[e]] +=
            maker->route.visits[next->state] * maker->route.probabilities[e] *
            included_part(maker, graph->edges[e].source, parts) / double_max(next->weight, 1e-300);
    }
    for (int j = 0; j < xaos->count; j++)
        largest = double_max(row[j], largest);
    for (int j = 0; j < xaos->count; j++)
        row[j] /= largest;
    free(parts);
}

bool xaos_make(Xaos *xaos, const Scene *scene, Arena *arena, Error *error) {
    const Graph *graph = scene->model->words;
    if (!language_check(graph, arena, error))
        return false;
    XaosMaker maker = {graph, scene_route(scene, arena), ARENA_NEW(arena, int, graph->edge_count)};
    *xaos = (Xaos){ARENA_NEW(arena, XaosTransform, FLAME_MAX_XFORMS)};
    if (!transforms_find(xaos, &maker, error))
        return false;
    size_t count = (size_t)xaos->count;
    double total = 0;
    xaos->rows = ARENA_NEW(arena, double, count *count);
    for (size_t i = 0; i < count; i++) {
        row_fill(xaos, &maker, xaos->transforms[i].state, xaos->rows + i * count);
        total += xaos->transforms[i].weight;
    }
    StateFlow *flows = flows_find(graph, &maker.route);
    for (size_t i = 0; i < count; i++) {
        XaosTransform *transform = &xaos->transforms[i];
        transform->weight /= total;
        transform->visibility = flows[transform->state].plotted * total /
                                double_max(maker.route.visits[transform->state], 1e-300);
    }
    free(flows);
    return true;
}
