/* The one structure that every affine model compiles to, and all that renderers and analyses see.
 *
 * State k stands for a set A_k, the union of F(A_source) over its edges. State 0 is the picture.
 * Following edges from it gives an address, outermost map first. Every state has an edge and can
 * be reached from state 0, so the picture is exactly the points of the infinite paths.
 *
 * Primitives need no case of their own: each is a state whose edges halve it into copies of itself
 * (one for a point, two for a segment, four for a triangle, eight for a box), and a set that
 * contains one has a plain inclusion edge to it. */
#pragma once

#include "base/affine.h"

enum {
    GRAPH_MAX_MAPS = 4096,
    GRAPH_MAX_STATES = 16384,
    GRAPH_MAX_EDGES = 1 << 19,
    MAP_NONE = -1, /* on an edge: plain inclusion. Such edges never form a cycle. */
};

typedef struct {
    const char *name; /* NULL for the halving maps of primitives */
    Affine transform; /* flattened in a 2D graph */
    bool has_color;
    Vec3 color;
} Map;

typedef struct {
    int source;    /* a state */
    int map;       /* or MAP_NONE */
    double weight; /* positive: the map's weight or the Markov probability; 1 if there is none */
    int material;  /* of all that it leads to, unless an edge further in gives another; or 0 */
} Edge;

typedef struct {
    const char *name; /* for people: the model's own names where it has any; never NULL */
    int first_edge, edge_count;
    bool primitive;
    double content; /* of a primitive: 1 for a point, else its length, area or volume */
} State;

typedef struct {
    int space;       /* 2 or 3 */
    bool weighted;   /* the model gave weights; otherwise the set is drawn evenly */
    int named_count; /* the model's own maps, in its order; they come first */
    int map_count, state_count, edge_count;
    Map *maps;
    State *states;
    Edge *edges; /* grouped by the state that they fill */
} Graph;

static inline const Edge *graph_edges(const Graph *graph, int state) {
    return graph->edges + graph->states[state].first_edge;
}

static inline const Affine *graph_transform(const Graph *graph, const Edge *edge) {
    static const Affine identity = {.row = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    return edge->map == MAP_NONE ? &identity : &graph->maps[edge->map].transform;
}
