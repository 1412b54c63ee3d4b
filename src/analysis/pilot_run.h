/* A short run of a few hundred walkers on the CPU, which measures a system of formula maps. The
 * same system always gives the same result. */
#pragma once

#include "analysis/route.h"
#include "model/formulas/system.h"

/* A walker with a coordinate beyond this has diverged. For variations the bound is flam3's. */
static inline double pilot_divergence_bound(const FormulaSystem *system) {
    return system->has_variations ? 1e10 : 1e15;
}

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
    /* About half of those points are within the radius of the center. */
    Vec3 walk_center;
    double walk_radius;
    double *ratios; /* of each named map: its mean stretch over the picture, at most 1 */
    double stride, stride_spread; /* the mean and deviation of a recurrent step's length */
    double lyapunov;              /* the largest Lyapunov exponent of any recurrent class */
    double losses;                /* walkers that diverge for each step */
} PilotRun;

/* Fails if the walkers mostly diverge, or drift away, unless the system has variations. A `brief`
 * run takes a few milliseconds, and its figures are rough. The result lives in the arena. */
bool pilot_run_make(PilotRun *pilot_run, const FormulaSystem *system, bool brief, Arena *arena,
                    Error *error);
