#include "analysis/route.h"

#include "analysis/measure.h"

typedef struct {
    const Graph *graph;
    Components components;
    Measure measure;
    /* For the backward chain, `visits` is the expected number of visits to a transient state, or is
     * proportional to the stationary probability of a recurrent one. `entries` is the probability
     * that the chain first enters a recurrent class at this state. */
    double *visits, *entries;
} ChainSolver;

static WalkPhase state_phase(const ChainSolver *solver, int state) {
    return solver->components.items[solver->components.of_state[state]].closed ? PHASE_RECURRENT
                                                                               : PHASE_TRANSIENT;
}

/* The measure of a graph in which each of the model's maps is replaced by a plain scaling. */
static Measure proxy_measure(const ChainSolver *solver, const double *ratios, Arena *arena) {
    const Graph *graph = solver->graph;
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
            if (state_phase(solver, k) == PHASE_RECURRENT && proxy.edges[e].map != MAP_NONE)
                proxy.edges[e].map = half;
    }
    Components components = solver->components;
    components.graph = &proxy;
    return measure_find(&components, NULL, arena);
}

static void mass_distribute(const ChainSolver *solver, int k, double amount, double *onto) {
    const State *state = &solver->graph->states[k];
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++)
        onto[solver->graph->edges[e].source] += amount * solver->measure.edges[e].probability;
}

/* Pushes the probability mass in `pending` through a component. A transient component passes on all
 * the mass that enters it. In a recurrent one the mass circulates for ever, and tends to the
 * stationary distribution; leaving a part of it in place at each sweep damps periodic chains. */
static void component_propagate(ChainSolver *solver, const Component *component, double *pending) {
    double damping = component->closed ? 0.25 : 0;
    int rounds = component->cyclic ? 200 + 2000000 / solver->graph->edge_count : 1;
    for (int i = 0; i < component->count && component->closed; i++)
        solver->entries[component->states[i]] = pending[component->states[i]];
    for (int round = 0; round < rounds; round++) {
        double change = 0, total = 0;
        for (int i = component->count - 1; i >= 0; i--) {
            int k = component->states[i];
            double amount = (1 - damping) * pending[k], before = solver->visits[k];
            pending[k] -= amount;
            solver->visits[k] = component->closed ? amount : before + amount;
            change += fabs(solver->visits[k] - before);
            total += solver->visits[k];
            mass_distribute(solver, k, amount, pending);
        }
        if (change <= 1e-13 * total)
            break;
    }
}

/* Copies leave state k at the rate visits[k] departure[k], which must be proportional to
 * entries[k]. */
static void recurrent_class_add(Route *route, const ChainSolver *solver,
                                const Component *component) {
    RecurrentClass recurrent = {component->states[0]};
    double largest = 1e-300;
    for (int i = 0; i < component->count; i++) {
        int k = component->states[i];
        route->route_states[k].spawn_probability =
            solver->entries[k] / double_max(solver->visits[k], 1e-300);
        largest = double_max(route->route_states[k].spawn_probability, largest);
        recurrent.share += solver->entries[k];
    }
    for (int i = 0; i < component->count; i++)
        route->route_states[component->states[i]].spawn_probability /= largest;
    double total = 1e-300;
    for (int i = 0; i < component->count; i++)
        total += solver->visits[component->states[i]];
    for (int i = 0; i < component->count; i++)
        route->visits[component->states[i]] *= recurrent.share / total;
    route->classes[route->class_count++] = recurrent;
}

/* Reversed in time, an edge is taken in proportion to the backward chain's flow along it. */
static void moves_fill(Route *route, const ChainSolver *solver) {
    const Graph *graph = solver->graph;
    for (int k = 0; k < graph->state_count; k++)
        for (int i = 0; i < graph->states[k].edge_count; i++)
            route->route_states[graph_edges(graph, k)[i].source].count[state_phase(solver, k)]++;
    for (int i = 0, first = 0; i < PHASE_COUNT * graph->state_count; i++) {
        RouteState *junction = &route->route_states[i / PHASE_COUNT];
        junction->first[i % PHASE_COUNT] = first;
        first += junction->count[i % PHASE_COUNT];
        junction->count[i % PHASE_COUNT] = 0;
    }
    for (int k = 0; k < graph->state_count; k++) {
        const State *state = &graph->states[k];
        WalkPhase phase = state_phase(solver, k);
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            RouteState *junction = &route->route_states[graph->edges[e].source];
            RouteMove *move = &route->moves[junction->first[phase] + junction->count[phase]];
            double flow =
                double_max(solver->visits[k] * solver->measure.edges[e].probability, 1e-300);
            *move = (RouteMove){e, k, flow + (junction->count[phase]++ ? move[-1].cumulative : 0)};
        }
    }
    for (int i = 0; i < PHASE_COUNT * graph->state_count; i++) {
        const RouteState *junction = &route->route_states[i / PHASE_COUNT];
        RouteMove *moves = route->moves + junction->first[i % PHASE_COUNT];
        for (int m = 0, count = junction->count[i % PHASE_COUNT]; m < count; m++)
            moves[m].cumulative /= moves[count - 1].cumulative;
    }
}

Route route_make(const Graph *graph, const double *ratios, Arena *arena) {
    Arena scratch = {0};
    ChainSolver solver = {graph, components_find(graph, &scratch),
                          .visits = ARENA_NEW(&scratch, double, graph->state_count),
                          .entries = ARENA_NEW(&scratch, double, graph->state_count)};
    solver.measure = proxy_measure(&solver, ratios, &scratch);
    Route route = {ARENA_NEW(arena, RouteMove, graph->edge_count),
                   ARENA_NEW(arena, RouteState, graph->state_count),
                   ARENA_NEW(arena, RecurrentClass, solver.components.count)};
    route.visits = ARENA_NEW(arena, double, graph->state_count);
    route.probabilities = ARENA_NEW(arena, double, graph->edge_count);
    for (int e = 0; e < graph->edge_count; e++)
        route.probabilities[e] = solver.measure.edges[e].probability;
    double *pending = ARENA_NEW(&scratch, double, graph->state_count);
    pending[0] = 1;
    for (int c = solver.components.count - 1; c >= 0; c--) {
        const Component *component = &solver.components.items[c];
        component_propagate(&solver, component, pending);
        for (int i = 0; i < component->count; i++)
            route.visits[component->states[i]] = solver.visits[component->states[i]];
        if (component->closed)
            recurrent_class_add(&route, &solver, component);
    }
    moves_fill(&route, &solver);
    route.plot_probability = state_phase(&solver, 0) == PHASE_RECURRENT ? 1 : 1 / solver.visits[0];
    arena_free(&scratch);
    return route;
}

const RouteMove *route_pick(const Route *route, int state, WalkPhase phase, double uniform) {
    int low = route->route_states[state].first[phase];
    for (int high = low + route->route_states[state].count[phase] - 1; low < high;) {
        int middle = (low + high) / 2;
        if (uniform < route->moves[middle].cumulative)
            high = middle;
        else
            low = middle + 1;
    }
    return &route->moves[low];
}
