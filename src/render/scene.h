/* A model made ready to draw. */
#pragma once

#include "model/model.h"
#include "render/look.h"
#include "render/place.h"

typedef struct {
    Arena arena;
    const Model *model; /* borrowed */
    Settings settings;  /* the model's, under those that were asked for */
    Attractor attractor;
    Place place;
    Look look;
} Scene;

/* The strings of `asked` are borrowed. The Scene must not move afterwards. On failure there is
 * nothing to free. */
bool scene_open(Scene *scene, const Model *model, const Settings *asked, Error *error);
void scene_close(Scene *scene);

/* The camera that the settings ask for, in a picture of this width over height. */
bool scene_camera(const Scene *scene, double aspect, Camera *camera, Error *error);

/* Adds the depth range, fog and lens that suit the scene as the camera sees it. */
View scene_view(const Scene *scene, const Camera *camera, int width, int height);

/* Replaces `seeds` by pieces in camera space that hold all that the view can show. */
void scene_seeds(const Scene *scene, const View *view, Pieces *seeds);
