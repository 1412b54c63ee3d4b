/* The strongly connected components of a graph, and the Perron vectors of weights on them. */
#pragma once

#include "base/memory.h"
#include "model/graph.h"

typedef struct {
    const int *states; /* sources before the states that they fill, as far as cycles allow */
    int count;
    int *edges; /* all that fill those states */
    int edge_count;
    bool cyclic; /* has an edge inside it */
    bool closed; /* has no edge from another component */
} Component;

typedef struct {
    const Graph *graph;
    Component *items; /* each after all that it draws from; the root's is last */
    int count;
    int *of_state;
} Components;

Components components_find(const Graph *graph, Arena *arena);

/* All weights and vectors below are natural logarithms, indexed by edge or state, since long cycles
 * overflow anything else. */

/* Sets each value of the component, in order, to the weighted sum of its sources' values. Edges
 * from other components count only `with_exits`. */
void component_sweep(const Components *components, int index, const double *weights,
                     bool with_exits, double *values);

/* Finds the x at which the weights base + x slope on the edges inside a cyclic component have
 * spectral radius 1, and leaves their Perron vector in `values`. The slopes must sum to less than 0
 * around every cycle. A NULL `base` is all zeros, and a NULL `slope` all -1. */
double component_balance(const Components *components, int index, const double *base,
                         const double *slope, double *values);
