/* What a few hundred walkers on the host find out about a system of formula maps. It is always the
 * same for the same system. */
#pragma once

#include "analysis/route.h"
#include "model/formula_map.h"

/* A walker with a coordinate beyond this has diverged. */
#define CENSUS_FARTHEST 1e15

enum { CENSUS_BROOD = 16 };

typedef struct {
    Vec3 point;
    int state;
} Birthplace;

typedef struct Census {
    Route route;
    Vec3 *points; /* of the picture */
    int point_count;
    Vec3 low, high;           /* of those points */
    Vec3 core_low, core_high; /* likewise, without thin tails */
    /* Settled points at home, in broods of CENSUS_BROOD from one walker each. Walkers that are
     * spread evenly over the broods draw the measure. */
    Birthplace *birthplaces;
    int brood_count;
    double *ratios; /* of each named map: its mean stretch over the picture, at most 1 */
    double stride, stride_spread; /* the mean and deviation of the length of a step at home */
    double yield;                 /* points shown a step */
    double lyapunov; /* the mean logarithm of a step's stretch, in the home where it is largest */
    double losses;   /* walkers that diverge, a step */
} Census;

/* Fails if the walkers mostly diverge, or drift away. The census lives in the arena. */
bool census_make(Census *census, const FormulaSystem *system, Arena *arena, Error *error);
