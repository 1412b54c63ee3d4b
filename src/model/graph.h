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

/* A point carries a colour coordinate, which is a position in the palette. A map moves it the part
 * `speed` of the way to `position`. Zero leaves it alone. */
typedef struct {
    double position, speed;
} ColorBlend;

/* What a run of maps does to a colour coordinate: it takes c to offset + scale c. */
typedef struct {
    double offset, scale;
} ColorMapping;

static inline ColorMapping color_mapping_then(ColorMapping inner, ColorBlend outer) {
    return (ColorMapping){inner.offset + outer.speed * (outer.position - inner.offset),
                          (1 - outer.speed) * inner.scale};
}

typedef struct {
    const char *name; /* NULL for the halving maps of primitives */
    Affine transform; /* flattened in a 2D graph */
    bool has_color, has_blend;
    Vec3 color;
    ColorBlend blend;
    double transparency; /* 1 less its opacity */
} Map;

/* What a point counts for in a density, if this map was its last. The curve is flam3's. */
static inline double map_visibility(const Map *map) {
    return map->transparency == 0 ? 1 : pow(1 - map->transparency, log2(10));
}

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
    Edge *edges;            /* grouped by the state that they fill */
    ColorBlend final_blend; /* is applied to each point as it is drawn */
} Graph;

static inline const Edge *graph_edges(const Graph *graph, int state) {
    return graph->edges + graph->states[state].first_edge;
}

static inline const Affine *graph_transform(const Graph *graph, const Edge *edge) {
    static const Affine identity = {.row = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};
    return edge->map == MAP_NONE ? &identity : &graph->maps[edge->map].transform;
}
