/* The cut for solids, which is made front to back with occlusion culling. */
#pragma once

#include "base/table.h"
#include "kinds/affine/cut/cut.h"
#include "render/occlusion.h"

typedef struct {
    Cut cut;
    ARRAY(double) visible_pixels; /* for each leaf: an estimate of how many pixels it shows in */
    double *opacities; /* for each state: the part of its box's silhouette that it fills, or 0 */
    bool pruned;       /* some pieces of an overlap cluster were left out */
    /* The rest is the state of a cut that is under way. */
    Leaves stack;
    Table clusters; /* how many pieces of each size have been split at each place */
    CutRequest request;
    double work, allowed; /* `request.size` grows whenever the first passes the second */
} FrontCut;

/* Begins to replace the leaves. `occlusion` must be freshly reset, and may hold known depths. A
 * zeroed FrontCut is a valid empty one. It caches opacities, so it must always be used with one
 * scene. */
void front_cut_begin(FrontCut *front, const Scene *scene, const View *view,
                     const CutRequest *request, const Occlusion *occlusion);
/* Goes on with the same arguments, for about as long as it takes to add `work` leaves. Returns
 * whether the cut is complete. The result does not depend on how the work is divided. */
bool front_cut_advance(FrontCut *front, const Scene *scene, const View *view, Occlusion *occlusion,
                       double work);
void front_cut_free(FrontCut *front);
