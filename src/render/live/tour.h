/* Shows a subject that has only so much detail: it turns, and swells about one point after another.
 */
#pragma once

#include "render/live/rig.h"

/* Zero, with a seed, is the start. */
typedef struct {
    Random random;
    double time;
    int breaths;  /* begun so far; each ends at the size that it began with */
    Vec3 anchor;  /* what the breath keeps still, in camera space */
    double swell; /* the logarithm of its greatest zoom */
    double side;  /* which way it turns: 1 or -1 */
} Tour;

void tour_step(Tour *tour, Rig *rig, double seconds);
