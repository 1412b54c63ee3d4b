/* The nested bounding balls by which escape time is counted, and the weight of each step from one
 * to the next. */
#pragma once

#include "escape_layouts.h"
#include "kinds/affine/escape/branches.h"
#include "render/scene.h"

typedef struct {
    const Scene *scene;
    Branches branches;
    double *radii;       /* of each state's bound */
    double *weights;     /* what a step along each edge of `branches` adds to the escape value */
    double *max_weights; /* the most that one step from each state adds */
    bool similar;        /* all maps are similarities */
    bool by_size;        /* a step's weight is the logarithm of its contraction instead of 1 */
} EscapeBounds;

EscapeBounds escape_bounds_make(const Scene *scene, bool by_size);
void escape_bounds_free(EscapeBounds *bounds);

/* Returns the shader's table of the edges' maps or their inverses, scaled to lead between unit
 * balls. The caller frees it. */
Branch *escape_bounds_table(const EscapeBounds *bounds, bool inverse);

/* What a step along the graph's edge, out of the given state, adds to the value. */
double escape_bounds_weight(const EscapeBounds *bounds, int state, int edge);
