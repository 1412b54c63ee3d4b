#include "analysis/route.h"

#include "analysis/measure.h"

typedef struct {
    const Graph *graph;
    Components components;
    Measure measure;
    /* For the backward chain: its expected visits to an open state, or its stationary probability
     * in a closed one; and the chance that it first enters a closed component at this state. */
    double *visits, *entries;
} Router;

static Leg state_leg(const Router *router, int state) {
    return router->components.items[router->components.of_state[state]].closed ? LEG_HOME
                                                                               : LEG_AWAY;
}

/* The measure of a graph in which each of the model's maps is replaced by a plain scaling. */
static Measure proxy_measure(const Router *router, const double *ratios, Arena *arena) {
    const Graph *graph = router->graph;
    Graph proxy = *graph;
    int half = proxy.map_count++;
    proxy.maps = ARENA_NEW(arena, Map, proxy.map_count);
    proxy.edges = arena_copy(arena, graph->edges, (size_t)graph->edge_count, sizeof(Edge));
    for (int m = 0; m <= half; m++) {
        double ratio = ratios && m < graph->named_count ? ratios[m] : 0.5;
        proxy.maps[m].transform = affine_scaling(vec(ratio, ratio, graph->space == 3 ? ratio : 0));
    }
    for (int k = 0; k < graph->state_count; k++) {
        const State *state = &graph->states[k];
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++)
            if (state_leg(router, k) == LEG_HOME && proxy.edges[e].map != MAP_NONE)
                proxy.edges[e].map = half;
    }
    Components components = router->components;
    components.graph = &proxy;
    return measure_find(&components, NULL, arena);
}

static void state_spread(const Router *router, int k, double amount, double *onto) {
    const State *state = &router->graph->states[k];
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++)
        onto[router->graph->edges[e].source] += amount * router->measure.edges[e].probability;
}

/* An open component passes on all that enters it. In a closed one the same sweeps go on for ever,
 * and the later ones visit its states in the stationary proportions; holding back a part of what
 * stands at a state damps periodic graphs. */
static void component_visit(Router *router, const Component *component, double *standing) {
    double held = component->closed ? 0.25 : 0;
    int rounds = component->cyclic ? 200 + 2000000 / router->graph->edge_count : 1;
    for (int i = 0; i < component->count && component->closed; i++)
        router->entries[component->states[i]] = standing[component->states[i]];
    for (int round = 0; round < rounds; round++) {
        double change = 0, total = 0;
        for (int i = component->count - 1; i >= 0; i--) {
            int k = component->states[i];
            double amount = (1 - held) * standing[k], before = router->visits[k];
            standing[k] -= amount;
            router->visits[k] = component->closed ? amount : before + amount;
            change += fabs(router->visits[k] - before);
            total += router->visits[k];
            state_spread(router, k, amount, standing);
        }
        if (change <= 1e-13 * total)
            break;
    }
}

/* A copy leaves state k at the rate visits[k] departure[k], which must go as entries[k]. */
static void home_add(Route *route, const Router *router, const Component *component) {
    Home home = {component->states[0]};
    double most = 1e-300;
    for (int i = 0; i < component->count; i++) {
        int k = component->states[i];
        route->junctions[k].departure = router->entries[k] / double_max(router->visits[k], 1e-300);
        most = double_max(route->junctions[k].departure, most);
        home.share += router->entries[k];
    }
    for (int i = 0; i < component->count; i++)
        route->junctions[component->states[i]].departure /= most;
    route->homes[route->home_count++] = home;
}

/* Reversed in time, an edge is taken in proportion to the backward chain's flow along it. */
static void moves_fill(Route *route, const Router *router) {
    const Graph *graph = router->graph;
    for (int k = 0; k < graph->state_count; k++)
        for (int i = 0; i < graph->states[k].edge_count; i++)
            route->junctions[graph_edges(graph, k)[i].source].count[state_leg(router, k)]++;
    for (int i = 0, first = 0; i < LEG_COUNT * graph->state_count; i++) {
        Junction *junction = &route->junctions[i / LEG_COUNT];
        junction->first[i % LEG_COUNT] = first;
        first += junction->count[i % LEG_COUNT];
        junction->count[i % LEG_COUNT] = 0;
    }
    for (int k = 0; k < graph->state_count; k++) {
        const State *state = &graph->states[k];
        Leg leg = state_leg(router, k);
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            Junction *junction = &route->junctions[graph->edges[e].source];
            Move *move = &route->moves[junction->first[leg] + junction->count[leg]];
            double flow =
                double_max(router->visits[k] * router->measure.edges[e].probability, 1e-300);
            *move = (Move){e, k, flow + (junction->count[leg]++ ? move[-1].cumulative : 0)};
        }
    }
    for (int i = 0; i < LEG_COUNT * graph->state_count; i++) {
        const Junction *junction = &route->junctions[i / LEG_COUNT];
        Move *moves = route->moves + junction->first[i % LEG_COUNT];
        for (int m = 0, count = junction->count[i % LEG_COUNT]; m < count; m++)
            moves[m].cumulative /= moves[count - 1].cumulative;
    }
}

Route route_make(const Graph *graph, const double *ratios, Arena *arena) {
    Arena scratch = {0};
    Router router = {graph, components_find(graph, &scratch),
                     .visits = ARENA_NEW(&scratch, double, graph->state_count),
                     .entries = ARENA_NEW(&scratch, double, graph->state_count)};
    router.measure = proxy_measure(&router, ratios, &scratch);
    Route route = {ARENA_NEW(arena, Move, graph->edge_count),
                   ARENA_NEW(arena, Junction, graph->state_count),
                   ARENA_NEW(arena, Home, router.components.count)};
    double *standing = ARENA_NEW(&scratch, double, graph->state_count);
    standing[0] = 1;
    for (int c = router.components.count - 1; c >= 0; c--) {
        component_visit(&router, &router.components.items[c], standing);
        if (router.components.items[c].closed)
            home_add(&route, &router, &router.components.items[c]);
    }
    moves_fill(&route, &router);
    route.arrival = state_leg(&router, 0) == LEG_HOME ? 1 : 1 / router.visits[0];
    arena_free(&scratch);
    return route;
}

const Move *route_pick(const Route *route, int state, Leg leg, double uniform) {
    int low = route->junctions[state].first[leg];
    for (int high = low + route->junctions[state].count[leg] - 1; low < high;) {
        int middle = (low + high) / 2;
        if (uniform < route->moves[middle].cumulative)
            high = middle;
        else
            low = middle + 1;
    }
    return &route->moves[low];
}
