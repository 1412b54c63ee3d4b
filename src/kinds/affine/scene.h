/* An affine model made ready to draw. */
#pragma once

#include "kinds/affine/cut/origin.h"
#include "kinds/affine/hutchinson/start.h"
#include "kinds/affine/light/voxels.h"
#include "render/light/occluders.h"
#include "render/method.h"

typedef struct {
    Graph graph; /* a copy of the model's; a solid shows only the set and drops the weights */
    Attractor attractor;
    StartShape start; /* of Hutchinson iterates */
    Origin origin;
    unsigned *inner_materials; /* for each state: a bit for each that some part of it has */
    VoxelGrids voxels[2];      /* filled on first use: fine ones, and coarse ones for a hurry */
} AffineScene;

static inline AffineScene *affine_scene(const Scene *scene) {
    return scene->data;
}

/* Replaces `seeds` by pieces in camera space that hold all that the view can show. */
void scene_seeds(const Scene *scene, const View *view, Pieces *seeds);

/* Call when the floating origin has moved. */
void scene_note_origin(Scene *scene);

/* These implement the members of ModelKind that have the same names. */
bool affine_prepare(Scene *scene, Error *error);
bool affine_finish_scene(Scene *scene, Error *error);
void affine_release(Scene *scene);
bool affine_camera(const Scene *scene, const Settings *settings, double aspect, Camera *camera,
                   Error *error);
double affine_clearance(const Scene *scene, const Camera *camera);
void affine_bound_depths(const Scene *scene, View *view);
const OccluderTree *affine_occluders(const Scene *scene, const OccluderRequest *request,
                                     OccluderTree *tree);
void affine_warn(const Scene *scene, const View *view);

extern const Method density_method, solid_method, ray_method, escape_method, hutchinson_method;
/* For maps that contract only on average, which have no bounds to cull by. */
extern const Method unculled_density_method;
