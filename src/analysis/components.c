#include "analysis/components.h"

/* Tarjan's algorithm with an explicit stack. States join `finished` as the search leaves them, so a
 * component comes out with sources first. */
typedef struct {
    int *number, *low, *next_edge, *path, *finished;
    int visited, depth, finished_count;
} Search;

static void search_enter(Search *search, int state) {
    search->number[state] = search->low[state] = ++search->visited;
    search->path[search->depth++] = state;
}

static void component_close(Components *components, Search *search, int head, Arena *arena) {
    int first = search->finished_count;
    while (first > 0 && search->number[search->finished[first - 1]] >= search->number[head])
        components->of_state[search->finished[--first]] = components->count;
    int count = search->finished_count - first;
    Component component = {
        .states = arena_copy(arena, search->finished + first, (size_t)count, sizeof(int)),
        .count = count,
        .closed = true};
    search->finished_count = first;
    const Graph *graph = components->graph;
    int edge_count = 0;
    for (int i = 0; i < count; i++)
        edge_count += graph->states[component.states[i]].edge_count;
    component.edges = ARENA_NEW(arena, int, edge_count);
    for (int i = 0; i < count; i++) {
        const State *state = &graph->states[component.states[i]];
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            bool inside = components->of_state[graph->edges[e].source] == components->count;
            component.edges[component.edge_count++] = e;
            component.cyclic |= inside;
            component.closed &= inside;
        }
    }
    components->items[components->count++] = component;
}

Components components_find(const Graph *graph, Arena *arena) {
    int count = graph->state_count;
    Components components = {.graph = graph,
                             .items = ARENA_NEW(arena, Component, count),
                             .of_state = ARENA_NEW(arena, int, count)};
    for (int k = 0; k < count; k++)
        components.of_state[k] = -1;
    int *block = NEW(int, 5 * count);
    Search search = {block, block + count, block + 2 * count, block + 3 * count, block + 4 * count};
    search_enter(&search, 0);
    while (search.depth > 0) {
        int state = search.path[search.depth - 1];
        if (search.next_edge[state] == graph->states[state].edge_count) {
            search.depth--;
            search.finished[search.finished_count++] = state;
            if (search.low[state] == search.number[state])
                component_close(&components, &search, state, arena);
            continue;
        }
        int source = graph_edges(graph, state)[search.next_edge[state]].source;
        if (!search.number[source]) {
            search_enter(&search, source);
            continue;
        }
        if (components.of_state[source] < 0)
            search.low[state] = int_min(search.low[state], search.low[source]);
        search.next_edge[state]++;
    }
    free(block);
    return components;
}

void component_sweep(const Components *components, int index, const double *weights,
                     bool with_exits, double *values) {
    const Graph *graph = components->graph;
    const Component *component = &components->items[index];
    for (int i = 0; i < component->count; i++) {
        int state = component->states[i], first = graph->states[state].first_edge;
        double top = -1e300, sum = 0; /* the total is exp(top) sum */
        for (int e = first; e < first + graph->states[state].edge_count; e++) {
            if (!with_exits && components->of_state[graph->edges[e].source] != index)
                continue;
            double term = weights[e] + values[graph->edges[e].source];
            sum = term > top ? sum * exp(top - term) + 1 : sum + exp(term - top);
            top = double_max(top, term);
        }
        values[state] = top + log(sum);
    }
}

/* The growth of Gauss-Seidel sweeps. By Stein and Rosenberg's theorem it is above, at or below 0
 * just as the logarithm of the spectral radius is, and a sweep goes round a long cycle at once,
 * where plain powers would need its length squared. Averaging with the last vector damps periodic
 * graphs. The least and greatest growth of an entry enclose the answer (Collatz and Wielandt). */
static double component_growth(const Components *components, int index, const double *weights,
                               double *values, double *before) {
    const Component *component = &components->items[index];
    double growth = 0;
    for (int round = 0; round < 200 + 2000000 / components->graph->edge_count; round++) {
        for (int i = 0; i < component->count; i++)
            before[i] = values[component->states[i]];
        component_sweep(components, index, weights, false, values);
        double low = INFINITY, high = -INFINITY;
        for (int i = 0; i < component->count; i++) {
            low = double_min(values[component->states[i]] - before[i], low);
            high = double_max(values[component->states[i]] - before[i], high);
        }
        growth = (low + high) / 2;
        for (int i = 0; i < component->count; i++) {
            double *value = &values[component->states[i]];
            *value = 0.75 * (*value - growth) + 0.25 * before[i];
        }
        if (high - low < 1e-12 + 0.01 * fabs(growth))
            break;
    }
    return growth;
}

double component_balance(const Components *components, int index, const double *base,
                         const double *slope, double *values) {
    const Graph *graph = components->graph;
    const Component *component = &components->items[index];
    double *weights = memory_resize(NULL, (size_t)graph->edge_count, sizeof *weights);
    double *before = NEW(double, component->count);
    for (int i = 0; i < component->count; i++)
        values[component->states[i]] = 0;

    /* Secant steps, kept inside the bracket found so far. */
    double low = -INFINITY, high = INFINITY, x = 0, last_x = 0, last_growth = 0;
    for (int step = 0; step < 100; step++) {
        for (int i = 0; i < component->edge_count; i++) {
            int e = component->edges[i];
            weights[e] = (base ? base[e] : 0) + x * (slope ? slope[e] : -1);
        }
        double growth = component_growth(components, index, weights, values, before);
        if (fabs(growth) < 1e-12 || high - low < 1e-13)
            break;
        *(growth > 0 ? &low : &high) = x;
        double next = step ? x - growth * (x - last_x) / (growth - last_growth) : NAN;
        if (!(next > low && next < high))
            next = isfinite(high - low) ? (low + high) / 2 : x + copysign(1 + fabs(x), growth);
        last_x = x;
        last_growth = growth;
        x = next;
    }
    free(weights);
    free(before);
    return x;
}
