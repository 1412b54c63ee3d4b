/* What casts shadows and passes light on: plain shapes and grids of voxels, in a bounding volume
 * hierarchy. Each kind of model fills it, and shaders/light_rays.glsl follows rays through it. */
#pragma once

#include "base/memory.h"
#include "light_layouts.h"
#include "render/view.h"

typedef struct {
    Affine map; /* from the cube [-1, 1]^3 to the tree's space; it may be singular */
    int shape;
    int first_voxel, material;
    Vec3 color;
    double age; /* as in an OccluderRecord */
} Occluder;

typedef struct {
    float low[3], high[3];
    int record;
} OccluderBox;

/* Zero is empty. */
typedef struct OccluderTree {
    ARRAY(OccluderRecord) records;
    ARRAY(OccluderBox) boxes; /* until it is finished */
    ARRAY(Uint4) nodes;
    /* A fixed tree serves every view, and `from_base` leads to its space. Any other is in the space
     * of the camera that it was made for. */
    bool fixed;
    Affine from_base;
    Float4 emitters[MAX_EMITTERS]; /* as in a TracePass; a fixed tree has none */
    const uint8_t *voxels;         /* borrowed */
    int voxel_count, voxel_side;
    double voxel_angle; /* how wide the voxels look from the eye; 0 if there are none */
} OccluderTree;

typedef struct OccluderRequest {
    const View *view;
    int budget; /* about how many occluders there may be */
    /* The scene may last for just one frame, as in a morph. Nothing slow is to be made for it. */
    bool hurried;
} OccluderRequest;

void occluders_clear(OccluderTree *tree);
void occluders_add(OccluderTree *tree, const Occluder *occluder);
/* Offers a ball in camera space around something that gives light, so that paths may be aimed at
 * it. */
void occluders_offer_emitter(OccluderTree *tree, Vec3 center, double radius);
/* Builds the hierarchy. */
void occluders_finish(OccluderTree *tree);
void occluders_free(OccluderTree *tree);
