/* The cut for solids, which is made front to back with occlusion culling. */
#pragma once

#include "kinds/affine/cut/cut.h"
#include "render/occlusion.h"

typedef struct {
    Cut cut;
    ARRAY(double) visible_pixels; /* for each leaf: an estimate of how many pixels it shows in */
    double *opacities; /* for each state: the part of its box's silhouette that it fills, or 0 */
    bool pruned;       /* some pieces of an overlap cluster were left out */
    Leaves stack;
} FrontCut;

/* Replaces the leaves. `occlusion` must be freshly reset, and may hold known depths. A zeroed
 * FrontCut is a valid empty one. It caches opacities, so it must always be used with one scene. */
void front_cut_make(FrontCut *front, const Scene *scene, const View *view,
                    const CutRequest *request, Occlusion *occlusion);
void front_cut_free(FrontCut *front);
