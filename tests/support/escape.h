/* Escape time by plain recursion from the root, in doubles, for graphs of similarities. It takes
 * only the bounds from the renderer. */
#pragma once

#include "model/graph.h"

typedef struct {
    const Graph *graph;
    const Vec3 *centers; /* of each state's ball */
    const double *radii;
    double thickness, end; /* in the model's units */
    Affine *inverses;      /* one for each map; filled by escape_prepare */
    double *ratios;
} EscapeReference;

void escape_prepare(EscapeReference *reference);
void escape_release(EscapeReference *reference);

/* -1 if the point does not escape. */
double escape_time(const EscapeReference *reference, Vec3 point);
