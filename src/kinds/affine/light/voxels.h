/* Each state's set as a small grid of voxels over its box. One grid stands for all of the state's
 * pieces, at every scale. */
#pragma once

#include "analysis/attractor.h"

/* Zero is not yet open. The voxels are as in light_layouts.h. */
typedef struct {
    ARRAY(uint8_t) voxels;
    int *ends; /* for each state: where its grid ends, or 0 */
    int side;
} VoxelGrids;

/* Does nothing if they are open. Coarse grids are about 30 times quicker to make. */
void voxel_grids_open(VoxelGrids *grids, const Attractor *attractor, bool coarse);

/* Returns the index of the grid's first voxel. It is made on first use. */
int voxel_grid_find(VoxelGrids *grids, const Attractor *attractor, int state);
void voxel_grids_free(VoxelGrids *grids);
