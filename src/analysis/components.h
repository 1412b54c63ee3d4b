/* The strongly connected components of a model's graph. */
#pragma once

#include "base/memory.h"
#include "base/perron.h"
#include "model/graph.h"

typedef struct {
    const int *states; /* each comes after the sources of its edges, as far as cycles allow */
    int count;
    int *edges; /* all the edges of those states */
    int edge_count;
    bool cyclic; /* some edge has its source inside the component */
    bool closed; /* every edge has its source inside the component */
} Component;

typedef struct {
    const Graph *graph;
    Component *items; /* each comes after those that hold its sources; state 0's is last */
    int count;
    int *of_state;
    Digraph digraph; /* the same states and edges, each edge leading from a state to its source */
} Components;

/* The result lives in the arena, and borrows the graph. */
Components components_find(const Graph *graph, Arena *arena);

/* A component in the form that base/perron.h takes. It borrows from `components`. */
IrreducibleBlock component_block(const Components *components, int index);

/* Calls perron_solve on a cyclic component. */
double component_perron_solve(const Components *components, int index, const double *base,
                              const double *slope, double *log_vector);
