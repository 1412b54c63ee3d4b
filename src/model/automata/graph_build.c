#include "model/automata/graph_build.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const Machine *machine;
    const Alphabet *alphabet;
    Arena *arena;
    ARRAY(Map) maps;
    ARRAY(State) states;
    ARRAY(Edge) edges;
    ARRAY(int) queue; /* the node of each state */
    int *numbers;     /* the state of each node, plus one */
} GraphBuilder;

static int arc_compare(const void *first, const void *second) {
    const Arc *a = first, *b = second;
    if (a->letter != b->letter)
        return a->letter - b->letter;
    if (a->to != b->to)
        return a->to - b->to;
    return (a->probability > b->probability) - (a->probability < b->probability);
}

static int state_of(GraphBuilder *builder, int node) {
    if (!builder->numbers[node]) {
        ARRAY_PUSH(builder->queue, node);
        builder->numbers[node] = builder->queue.count;
    }
    return builder->numbers[node] - 1;
}

static void map_add(GraphBuilder *builder, Map map) {
    if (map.name)
        map.name = arena_text(builder->arena, map.name, strlen(map.name));
    if (builder->alphabet->draft->space == 2)
        map.transform = affine_flatten(map.transform);
    ARRAY_PUSH(builder->maps, map);
}

static void halves_add(GraphBuilder *builder, const Primitive *primitive) {
    Map halves[8];
    for (int i = 0, count = primitive_halve(primitive, halves); i < count; i++) {
        ARRAY_PUSH(builder->edges, (Edge){builder->states.count, builder->maps.count, 1});
        map_add(builder, halves[i]);
    }
}

static void state_add(GraphBuilder *builder, int node, const Adjacency *adjacency) {
    const Alphabet *alphabet = builder->alphabet;
    const Primitive *primitive = NULL;
    State state = {.first_edge = builder->edges.count};
    for (int at = adjacency->first[node]; at < adjacency->first[node + 1]; at++) {
        const Arc *arc = &builder->machine->arcs.items[adjacency->arcs[at]];
        if (arc->letter >= alphabet->map_count && arc->to == node) {
            primitive = &alphabet->primitives.items[arc->letter - alphabet->map_count];
            halves_add(builder, primitive);
            continue;
        }
        Edge edge = {state_of(builder, arc->to), MAP_NONE, 1,
                     int_max(arc->letter - LETTER_MATERIAL, 0)};
        if (arc->letter != LETTER_EMPTY && arc->letter < alphabet->map_count) {
            edge.map = arc->letter;
            edge.weight = arc->probability > 0 ? arc->probability : alphabet->weights[arc->letter];
        }
        ARRAY_PUSH(builder->edges, edge);
    }
    const char *name = builder->machine->nodes.items[node].name;
    char generated[32]; /* its space sets it apart from any name in a model */
    if (!name) {
        snprintf(generated, sizeof generated, "%s %d", primitive ? primitive->name : "state",
                 builder->states.count);
        name = generated;
    }
    state.name = arena_text(builder->arena, name, strlen(name));
    state.edge_count = builder->edges.count - state.first_edge;
    state.primitive = primitive != NULL;
    state.content = primitive ? primitive->content : 0;
    ARRAY_PUSH(builder->states, state);
}

static bool limit_check(int count, int limit, const char *what, Error *error) {
    return count <= limit ||
           error_set(error, "the model needs %d %s, past the limit of %d", count, what, limit);
}

#define ARRAY_KEEP(arena, array)                                                                   \
    arena_copy(arena, (array).items, (size_t)(array).count, sizeof *(array).items)

bool graph_build(Graph *graph, Arena *arena, Machine *machine, const Alphabet *alphabet,
                 Error *error) {
    if (!limit_check(machine->nodes.count, GRAPH_MAX_STATES, "states", error))
        return false;
    qsort(machine->arcs.items, (size_t)machine->arcs.count, sizeof(Arc), arc_compare);
    Adjacency adjacency = adjacency_new(machine, FORWARD);
    GraphBuilder builder = {machine, alphabet, arena, .numbers = NEW(int, machine->nodes.count)};
    const Draft *draft = alphabet->draft;
    for (int i = 0; i < draft->maps.count; i++)
        map_add(&builder, draft->maps.items[i].map);
    state_of(&builder, 0);
    for (int i = 0; i < builder.queue.count; i++)
        state_add(&builder, builder.queue.items[i], &adjacency);
    bool within = limit_check(builder.edges.count, GRAPH_MAX_EDGES, "edges", error) &&
                  limit_check(builder.maps.count, GRAPH_MAX_MAPS,
                              "maps, with those that draw its primitives", error);
    if (within)
        *graph = (Graph){.space = draft->space,
                         .weighted = alphabet->weighted || draft->automaton.markov,
                         .named_count = draft->maps.count,
                         .map_count = builder.maps.count,
                         .state_count = builder.states.count,
                         .edge_count = builder.edges.count,
                         .maps = ARRAY_KEEP(arena, builder.maps),
                         .states = ARRAY_KEEP(arena, builder.states),
                         .edges = ARRAY_KEEP(arena, builder.edges)};
    adjacency_free(&adjacency);
    ARRAY_FREE(builder.maps);
    ARRAY_FREE(builder.states);
    ARRAY_FREE(builder.edges);
    ARRAY_FREE(builder.queue);
    free(builder.numbers);
    return within;
}
