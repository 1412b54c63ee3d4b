/* Orbits of the shift map, which undoes the outermost map of a point's address, and the exact
 * orbits that shadow them. */
#pragma once

#include "analysis/attractor.h"

typedef struct {
    Vec3 point, shadow;
    int map; /* that was undone to reach the next point; MAP_NONE at the end */
} ShiftStep;

typedef struct {
    ARRAY(ShiftStep) steps;
    double error; /* the largest by which a point differs from the shift of the one before */
    double bound; /* that the shadowing theorem gives; infinite if a map does not contract */
} ShiftOrbit;

/* Starts from the point of the set nearest to `start`. Each step adds an error of about `noise`,
 * and goes back to the nearest point of the set. Where pieces overlap, one is picked at random.
 * Free the steps even on failure. */
bool shift_orbit(ShiftOrbit *orbit, const Attractor *attractor, Vec3 start, int steps, double noise,
                 Random *random, Error *error);
