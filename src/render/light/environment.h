/* A scene's sky, materials and occluders on the device. */
#pragma once

#include "render/light/occluders.h"
#include "render/method.h"

/* Zero has nothing yet. */
typedef struct {
    Resource materials, light_map, panorama; /* the last exists only for a sky from a file */
    Resource nodes, occluders, voxels;
    Resource no_cells; /* stands in for those of a last frame, where there is none */
    Float4 material_texels[MATERIAL_GROUND + 1][MATERIAL_TEXELS];
    bool glossy;              /* some material has a specular lobe */
    const OccluderTree *tree; /* that was uploaded */
    OccluderTree own_tree;
    /* What it was made for. */
    View tree_view;
    BasePlace tree_base;
    int tree_budget;
    bool tree_hurried;
    const uint8_t *uploaded_voxels;
    int uploaded_voxel_count;
    Surroundings surroundings;
    Affine to_tree; /* from camera space */
} LightTables;

/* Brings the tables up to date for a view. The tiles of one picture share one tree. */
void light_tables_update(LightTables *tables, const RenderContext *context,
                         const OccluderRequest *request);
void light_tables_free(LightTables *tables);

/* For a sample pass of that view. */
Environment environment_make(const LightTables *tables, const Scene *scene, const View *view);
