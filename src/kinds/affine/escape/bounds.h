/* The bounds and steps by which a scene's escape time is counted. */
#pragma once

#include "escape_layouts.h"
#include "kinds/affine/escape/branches.h"
#include "render/scene.h"

typedef struct {
    const Scene *scene;
    Branches branches;
    double *radii;   /* of each state's bound */
    double *weights; /* what each limb adds to the value */
    double *reaches; /* the most that one step from each state adds */
    bool similar;    /* all maps are similarities */
    bool by_size;    /* a step weighs the logarithm of its shrinking, not 1 */
} EscapeBounds;

EscapeBounds escape_bounds_make(const Scene *scene, bool by_size);
void escape_bounds_free(EscapeBounds *ladder);

/* The shader's table of the limbs or their inverses, between unit balls; for free(). */
Branch *escape_bounds_table(const EscapeBounds *ladder, bool inverse);

/* What a step along the graph's edge, out of the given state, adds to the value. */
double escape_bounds_weight(const EscapeBounds *ladder, int state, int edge);
