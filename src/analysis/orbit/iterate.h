/* Forward and backward iteration of random maps, after Diaconis and Freedman (1999). With the same
 * draws f1, f2, ..., the forward point fn(...f1(x)) wanders for ever, while the backward one
 * f1(...fn(x)) has the same distribution and converges. */
#pragma once

#include "analysis/measure.h"
#include "model/formulas/system.h"

typedef struct {
    int map; /* the n-th draw; MAP_NONE at the start */
    Vec3 forward, backward;
    Random random;
} Iterate;

/* Steps 0 to `steps`, for free(). Under an automaton the draws are an address, and the forward
 * point takes them from the last to the first, which is the order that the language allows.
 * `system` is NULL if the maps are affine. Formulas do not compose, so for them the time grows as
 * the square of the steps. */
Iterate *iterates_draw(const Graph *graph, const FormulaSystem *system, const Measure *measure,
                       Vec3 start, int steps, uint64_t seed);
