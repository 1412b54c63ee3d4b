/* Perron roots and vectors of sparse nonnegative matrices. A matrix is a digraph with a weight on
 * each edge: entry (i, j) is the sum of the weights of the edges from vertex i to vertex j. */
#pragma once

#include "base/digraph.h"

#include <stdbool.h>

/* The diagonal block of a matrix that belongs to one strongly connected component. */
typedef struct {
    const Digraph *graph;
    const int *component_of; /* for each vertex of the graph */
    int component;
    const int *vertices; /* the component's; the solver is fastest if they are in postorder */
    int vertex_count;
} IrreducibleBlock;

/* The next two functions take weights, indexed by edge, and vectors, indexed by vertex, as natural
 * logarithms, because the products along a long cycle would overflow a double. */

/* One Gauss-Seidel sweep: sets the value of each of the block's vertices in turn to the weighted
 * sum of the values at the heads of its edges. Edges that leave the block are included only if
 * `with_exits` is set. */
void perron_sweep(const IrreducibleBlock *block, const double *log_weights, bool with_exits,
                  double *log_vector);

/* Finds the x at which the log weights base + x slope give the block a spectral radius of 1, and
 * stores the Perron vector there in the block's entries of `log_vector`. The block must have a
 * cycle, and the slopes must sum to less than 0 around every cycle. A NULL `base` is all zeros. A
 * NULL `slope` is all -1, which makes x the logarithm of the spectral radius of `base`. */
double perron_solve(const IrreducibleBlock *block, const double *base, const double *slope,
                    double *log_vector);

typedef struct {
    double value;
    double low, high; /* bounds that hold, up to rounding, even if the iteration was cut short */
} SpectralRadius;

/* The spectral radius of a whole matrix, which may be reducible. These weights are plain positive
 * numbers. The work is limited to about a second. */
SpectralRadius spectral_radius_find(const Digraph *graph, const double *weights);
