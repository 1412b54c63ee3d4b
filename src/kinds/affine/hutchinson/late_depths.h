/* Occlusion for live frames on a GPU, which may not wait for the depths that they draw. The
 * farthest depth in each cell of a grid is read back a frame or two late. */
#pragma once

#include "gpu/readback.h"
#include "render/depth_keys.h"

typedef struct {
    int columns, rows;
} DepthGrid;

/* Zero is one that knows no depths. */
typedef struct {
    Readback readback;
    Resource scratch;
    DepthGrid pending, grid; /* of the depths that are on their way, and of those in `far` */
    float *far;
} LateDepths;

/* Starts to read the keys' depths, in place of any that are on their way. */
void late_depths_start(LateDepths *depths, Gpu *gpu, Resource *keys, DepthCode code,
                       const View *view);

/* Takes the depths that were on their way. False if none have come. */
bool late_depths_take(LateDepths *depths, Gpu *gpu);

/* Resets the occlusion grid to the last depths that were taken. If they are `exact`, they were
 * drawn for this very view. Otherwise they get a margin for the camera's motion. */
void late_depths_apply(const LateDepths *depths, const View *view, bool exact,
                       Occlusion *occlusion);

void late_depths_free(LateDepths *depths);
