/* The Hausdorff distance of two sets, by branch and bound over their pieces. */
#pragma once

#include "analysis/fragment.h"

/* The true value lies from low to high. */
typedef struct {
    double low, high;
} Interval;

static inline double interval_middle(Interval bracket) {
    return (bracket.low + bracket.high) / 2;
}

static inline double interval_error(Interval bracket) {
    return (bracket.high - bracket.low) / 2;
}

typedef struct {
    Interval distance;
    Interval a_to_b, b_to_a; /* how far a point of the first can be from the second */
} Hausdorff;

/* Each directed distance is refined until its interval is as narrow as `tolerance` times the larger
 * set's radius, or until a fixed amount of work is done. The intervals hold the true values either
 * way. */
Hausdorff hausdorff_find(BoundedSet a, BoundedSet b, double tolerance);
