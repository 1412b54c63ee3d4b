/* The graph as a descent sees it: for each state, the maps into it, with inclusions opened out and
 * the smallest pieces first. */
#pragma once

#include "analysis/attractor.h"

typedef struct {
    int edge, state; /* the graph's edge, and the state that it draws from */
    Affine map;      /* between coordinates about the states' centers */
} EscapeEdge;

typedef struct {
    ARRAY(EscapeEdge) limbs;
    int *first; /* for each state, and one past the last */
    int widest; /* the most limbs of any state */
} Branches;

Branches branches_make(const Attractor *attractor);
void branches_free(Branches *branches);

static inline int branches_count(const Branches *branches, int state) {
    return branches->first[state + 1] - branches->first[state];
}

/* A radius for each state, for free(), such that the ball of each limb lies well inside the ball of
 * its state. Where a map stretches, there may be none; the balls then merely hold their sets. */
double *branches_nest(const Branches *branches, const Attractor *attractor);
