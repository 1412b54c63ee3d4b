/* The graph in the form that a depth-first descent needs. Each state lists the maps into it,
 * smallest piece first, and an inclusion is replaced by the maps of the included state. */
#pragma once

#include "analysis/attractor.h"

typedef struct {
    int edge, state; /* the graph's edge, and its source state */
    Affine map;      /* between coordinates about the states' centers */
} EscapeEdge;

typedef struct {
    ARRAY(EscapeEdge) edges;
    int *first;       /* for each state, and one past the last */
    int max_branches; /* the most edges of any state */
} Branches;

Branches branches_make(const Attractor *attractor);
void branches_free(Branches *branches);

static inline int branches_count(const Branches *branches, int state) {
    return branches->first[state + 1] - branches->first[state];
}

/* Returns a radius for each state, such that the image of a ball under each edge lies well inside
 * the ball of the edge's state. If a map stretches there may be no such radii, and the balls then
 * only contain their sets. The caller frees the array. */
double *branches_nested_radii(const Branches *branches, const Attractor *attractor);
