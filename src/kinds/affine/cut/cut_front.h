/* The cut for solids: front to back, leaving out what is hidden. */
#pragma once

#include "kinds/affine/cut/cut.h"
#include "render/occlusion.h"

typedef struct {
    Cut cut;
    ARRAY(double) needs; /* for each leaf: about how many pixels it is likely to show in */
    double *opacities;   /* for each state, once known: how much of its box's outline it fills */
    bool thinned;        /* some of a crowd of overlapping pieces were left out */
    Leaves stack;
} FrontCut;

/* Replaces the leaves. `occlusion` is freshly reset, and may hold known depths. Zero is the empty
 * cut, which then serves one scene. */
void front_cut_make(FrontCut *front, const Scene *scene, const View *view,
                    const CutRequest *request, Occlusion *occlusion);
void front_cut_free(FrontCut *front);
