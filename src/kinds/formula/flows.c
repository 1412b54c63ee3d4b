#include "kinds/formula/flows.h"

#include "analysis/components.h"

/* Inclusions form no cycle, so a state can pass its part on once all that include it have. */
static void plotted_find(const Graph *graph, const Route *route, StateFlow *flows) {
    int *waiting = NEW(int, graph->state_count), *ready = NEW(int, graph->state_count), count = 0;
    for (int e = 0; e < graph->edge_count; e++)
        waiting[graph->edges[e].source] += graph->edges[e].map == MAP_NONE;
    for (int k = 0; k < graph->state_count; k++)
        if (!waiting[k])
            ready[count++] = k;
    flows[0].plotted = 1;
    for (int i = 0; i < count; i++) {
        const State *state = &graph->states[ready[i]];
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            int source = graph->edges[e].source;
            if (graph->edges[e].map != MAP_NONE)
                continue;
            flows[source].plotted += flows[ready[i]].plotted * route->probabilities[e];
            if (--waiting[source] == 0)
                ready[count++] = source;
        }
    }
    free(waiting);
    free(ready);
}

StateFlow *flows_find(const Graph *graph, const Route *route) {
    StateFlow *flows = NEW(StateFlow, graph->state_count);
    plotted_find(graph, route, flows);
    ARRAY(int) pending = {0};
    for (int k = 0; k < graph->state_count; k++)
        if (flows[k].plotted > 0)
            ARRAY_PUSH(pending, k);
    while (pending.count > 0) {
        int k = pending.items[--pending.count];
        const State *state = &graph->states[k];
        flows[k].taken = 0;
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            int source = graph->edges[e].source;
            if (!flow_takes(&flows[k], &graph->edges[e]))
                continue;
            flows[k].taken += route->probabilities[e];
            if (!flows[source].needed)
                ARRAY_PUSH(pending, source);
            flows[source].needed = true;
        }
    }
    ARRAY_FREE(pending);
    return flows;
}

double *flows_demands(const Graph *graph, const Route *route, const StateFlow *flows,
                      double intake) {
    Arena scratch = {0};
    Components components = components_find(graph, &scratch);
    double *demands = NEW(double, graph->state_count);
    for (int c = components.count - 1; c >= 0; c--) {
        const Component *component = &components.items[c];
        double part = 0; /* of the visits, alike for all its states */
        for (int i = 0; i < component->count; i++) {
            int k = component->states[i];
            double wanted = double_max(demands[k], flows[k].plotted);
            part = double_max(part, double_min(wanted / double_max(route->visits[k], 1e-300), 1));
        }
        for (int i = 0; i < component->count; i++) {
            int k = component->states[i];
            const State *state = &graph->states[k];
            double visits = part * route->visits[k];
            demands[k] = visits * flows[k].taken;
            for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
                int source = graph->edges[e].source;
                if (components.of_state[source] != c && flow_takes(&flows[k], &graph->edges[e]))
                    demands[source] =
                        double_max(demands[source], intake * visits * route->probabilities[e]);
            }
        }
    }
    arena_free(&scratch);
    return demands;
}

double likeliest_move_chance(const FormulaSystem *system, const Route *route) {
    const Graph *graph = &system->graph;
    StateFlow *flows = flows_find(graph, route);
    double mean = 0, visits = 1e-300;
    for (int k = 0; k < graph->state_count; k++) {
        const State *state = &graph->states[k];
        double likeliest = 0;
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            int map = graph->edges[e].map;
            bool random = map != MAP_NONE && code_is_random(&system->codes[map]);
            likeliest = double_max(likeliest, route->probabilities[e] / (1 + random));
        }
        mean += flows[k].needed * route->visits[k] * likeliest;
        visits += flows[k].needed * route->visits[k];
    }
    free(flows);
    return mean / visits;
}

bool system_is_deterministic(const FormulaSystem *system, const Route *route) {
    for (int k = 0; k < system->graph.state_count; k++) {
        const RouteState *route_state = &route->route_states[k];
        if (!route_state->count[PHASE_RECURRENT])
            continue;
        int map = system->graph.edges[route->moves[route_state->first[PHASE_RECURRENT]].edge].map;
        if (route_state->count[PHASE_RECURRENT] > 1 ||
            (map != MAP_NONE && code_is_random(&system->codes[map])))
            return false;
    }
    return true;
}
