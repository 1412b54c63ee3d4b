/* What a few hundred walkers on the host find out about a system of formula maps. It is always the
 * same for the same system. */
#pragma once

#include "analysis/route.h"
#include "model/formula_map.h"

/* A walker with a coordinate beyond this has diverged. */
#define PILOT_DIVERGED 1e15

enum { PILOT_GROUP_SIZE = 16 };

typedef struct {
    Vec3 point;
    int state;
} SeedPoint;

typedef struct PilotRun {
    Route route;
    Vec3 *points; /* of the picture */
    int point_count;
    Vec3 low, high;           /* of those points */
    Vec3 core_low, core_high; /* likewise, without thin tails */
    /* Settled points at home, in broods of PILOT_GROUP_SIZE from one walker each. Walkers that are
     * spread evenly over the broods draw the measure. */
    SeedPoint *seed_points;
    int seed_group_count;
    double *ratios; /* of each named map: its mean stretch over the picture, at most 1 */
    double stride, stride_spread; /* the mean and deviation of the length of a step at home */
    double yield;                 /* points shown a step */
    double lyapunov; /* the mean logarithm of a step's stretch, in the home where it is largest */
    double losses;   /* walkers that diverge, a step */
} PilotRun;

/* Fails if the walkers mostly diverge, or drift away. The census lives in the arena. */
bool pilot_run_make(PilotRun *pilot_run, const FormulaSystem *system, Arena *arena, Error *error);
