/* Camera motion for a subject with finite detail. The camera turns slowly, and in each cycle zooms
 * in on one point and out again. */
#pragma once

#include "render/live/rig.h"

/* Zero, with a seed, is the start. */
typedef struct {
    Random random;
    double time;
    int cycles;           /* begun so far; each ends at the size that it began with */
    Vec3 anchor;          /* the fixed point of this cycle's zoom, in camera space */
    double peak_log_zoom; /* the logarithm of this cycle's greatest zoom */
    double side;          /* which way it turns: 1 or -1 */
} Tour;

void tour_step(Tour *tour, Rig *rig, double seconds);
