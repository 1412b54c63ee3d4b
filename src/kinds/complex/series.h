/* Series approximation, after K. I. Martin (2013). For their first steps, the orbits of a close
 * view stay near the reference orbit, and one polynomial gives the offsets of them all. */
#pragma once

#include "complex_layouts.h"
#include "kinds/complex/reference.h"

typedef struct {
    int steps; /* that it stands for */
    double radius;
    /* An orbit that starts at an offset of u * radius ends at one of the sum of terms[k] u^(k + 1).
     */
    Vec3 terms[SERIES_TERMS];
    double multiplier; /* no orbit's squared derivative over those steps is larger */
} OrbitSeries;

/* Takes as many steps along the `count` points as keep the error under that of floats, for starts
 * within `radius` of the first. Unless `julia`, the start's offset is that of c too. */
OrbitSeries series_make(const ReferencePoint *points, int count, double radius, bool julia);
