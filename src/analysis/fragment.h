/* A piece of an attractor: the image of one state's set under the maps of an address. */
#pragma once

#include "analysis/bounds.h"

/* A graph with a bound for each state. Every infinite path must contract. */
typedef struct {
    const Graph *graph;
    const Bound *bounds;
} BoundedSet;

typedef struct {
    Affine map;
    int state;
} Fragment;

static inline Fragment fragment_whole(int state) {
    return (Fragment){affine_identity(), state};
}

/* The child piece along the state's edge of this index. */
static inline Fragment fragment_child(BoundedSet set, const Fragment *parent, int index) {
    const Edge *edge = graph_edges(set.graph, parent->state) + index;
    return (Fragment){affine_compose(&parent->map, graph_transform(set.graph, edge)), edge->source};
}

static inline int fragment_child_count(BoundedSet set, const Fragment *fragment) {
    return set.graph->states[fragment->state].edge_count;
}

static inline Vec3 fragment_center(BoundedSet set, const Fragment *fragment) {
    return affine_apply(&fragment->map, set.bounds[fragment->state].center);
}

/* A point that lies on the fragment, as its center need not. */
static inline Vec3 fragment_point(BoundedSet set, const Fragment *fragment) {
    return affine_apply(&fragment->map, set.bounds[fragment->state].point);
}

/* A bound on direction . (x - center) over the fragment. */
static inline double fragment_extent(BoundedSet set, const Fragment *fragment, Vec3 direction) {
    return bound_extent(&set.bounds[fragment->state],
                        affine_apply_transpose(&fragment->map, direction));
}

/* A bound on |x - center|. The squared norm of a matrix M is an eigenvalue of M M^T, so it is at
 * most the largest sum of magnitudes in a row of that (Gershgorin): exact for similarities. */
static inline double fragment_radius(BoundedSet set, const Fragment *fragment) {
    const Vec3 *row = fragment->map.row;
    double square = 0;
    for (int i = 0; i < set.graph->space; i++)
        square = double_max(
            vec_dot(vec_abs(affine_apply_linear(&fragment->map, row[i])), vec(1, 1, 1)), square);
    return sqrt(square) * set.bounds[fragment->state].radius;
}
