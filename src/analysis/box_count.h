/* The box-counting dimension, estimated from grids over the set's box. */
#pragma once

#include "analysis/attractor.h"

/* The least-squares line of log(boxes met) against log(1 / side). */
typedef struct {
    double slope, standard_error, r_squared;
    double smallest, largest; /* sides, in the model's units */
    int scales;
} BoxFit;

/* False if a fixed amount of work gives too few scales, or the set is one point. */
bool box_count_fit(const Attractor *attractor, BoxFit *fit);
