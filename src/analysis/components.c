#include "analysis/components.h"

static Digraph digraph_of_graph(const Graph *graph, Arena *arena) {
    int *first_edge = ARENA_NEW(arena, int, graph->state_count);
    int *end_edge = ARENA_NEW(arena, int, graph->state_count);
    int *heads = ARENA_NEW(arena, int, graph->edge_count);
    for (int k = 0; k < graph->state_count; k++) {
        first_edge[k] = graph->states[k].first_edge;
        end_edge[k] = first_edge[k] + graph->states[k].edge_count;
    }
    for (int e = 0; e < graph->edge_count; e++)
        heads[e] = graph->edges[e].source;
    return (Digraph){graph->state_count, graph->edge_count, first_edge, end_edge, heads};
}

static Component component_make(const Digraph *digraph, const StrongComponents *found, int index,
                                Arena *arena) {
    int first = found->first[index], count = found->first[index + 1] - first, edge_count = 0;
    const int *states = arena_copy(arena, found->vertices + first, (size_t)count, sizeof(int));
    for (int i = 0; i < count; i++)
        edge_count += digraph->end_edge[states[i]] - digraph->first_edge[states[i]];
    Component component = {states, count, ARENA_NEW(arena, int, edge_count), .closed = true};
    for (int i = 0; i < count; i++) {
        for (int e = digraph->first_edge[states[i]]; e < digraph->end_edge[states[i]]; e++) {
            bool inside = found->of_vertex[digraph->heads[e]] == index;
            component.edges[component.edge_count++] = e;
            component.cyclic |= inside;
            component.closed &= inside;
        }
    }
    return component;
}

Components components_find(const Graph *graph, Arena *arena) {
    Digraph digraph = digraph_of_graph(graph, arena);
    StrongComponents found = strong_components_find(&digraph, 1);
    Components components = {
        .graph = graph,
        .items = ARENA_NEW(arena, Component, found.count),
        .count = found.count,
        .of_state = arena_copy(arena, found.of_vertex, (size_t)graph->state_count, sizeof(int)),
        .digraph = digraph};
    for (int c = 0; c < found.count; c++)
        components.items[c] = component_make(&digraph, &found, c, arena);
    strong_components_free(&found);
    return components;
}

IrreducibleBlock component_block(const Components *components, int index) {
    const Component *component = &components->items[index];
    return (IrreducibleBlock){&components->digraph, components->of_state, index, component->states,
                              component->count};
}

double component_perron_solve(const Components *components, int index, const double *base,
                              const double *slope, double *log_vector) {
    IrreducibleBlock block = component_block(components, index);
    return perron_solve(&block, base, slope, log_vector);
}
