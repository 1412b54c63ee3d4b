/* A tight box and ball around each state's set. */
#pragma once

#include "analysis/components.h"

typedef struct {
    Vec3 center;
    Vec3 half;      /* the set is inside the box center +- half ... */
    double radius;  /* ... and inside this ball about the center */
    Vec3 low, high; /* the box of the points that were found on the set: never too large */
    Vec3 point;     /* one of those points */
} Bound;

/* An upper bound on direction . (x - center) over the points x of the set. */
static inline double bound_extent(const Bound *bound, Vec3 direction) {
    return double_min(vec_dot(vec_abs(direction), bound->half),
                      vec_length(direction) * bound->radius);
}

/* Fills a bound for each state. Fails if some infinite path does not contract, since the sets may
 * then be unbounded. */
bool bounds_find(const Components *components, Bound *bounds);
