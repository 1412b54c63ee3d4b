/* A short run of a few hundred walkers on the CPU, which measures a system of formula maps. The
 * same system always gives the same result. */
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
    /* Points in the recurrent classes after the burn-in, in groups of PILOT_GROUP_SIZE from one
     * walker each. Walkers that are spread evenly over the groups sample the measure. */
    SeedPoint *seed_points;
    int seed_group_count;
    double *ratios; /* of each named map: its mean stretch over the picture, at most 1 */
    double stride, stride_spread; /* the mean and deviation of a recurrent step's length */
    double yield;                 /* points plotted for each step */
    double lyapunov;              /* the largest Lyapunov exponent of any recurrent class */
    double losses;                /* walkers that diverge for each step */
} PilotRun;

/* Fails if the walkers mostly diverge, or drift away. The result lives in the arena. */
bool pilot_run_make(PilotRun *pilot_run, const FormulaSystem *system, Arena *arena, Error *error);
