/* A model made ready to draw. */
#pragma once

#include "kinds/affine/cut/origin.h"
#include "kinds/affine/hutchinson/start.h"
#include "model/model.h"
#include "render/look.h"

typedef struct {
    Arena arena;
    const Model *model; /* borrowed */
    Settings settings;  /* the model's, under those that were asked for */
    bool solid;         /* drawn as lit surfaces, not as a density */
    Subject subject;    /* the whole set; with a graph it has no points */
    /* How large the base may grow in camera space before the numbers run out. */
    double largest_base;
    /* These three are empty unless the model has a graph. The camera then stays in the model's own
     * coordinates, and the base is the whole subject. */
    Graph graph; /* the model's; a solid shows the set, not the measure, and drops the weights */
    Attractor attractor;
    StartShape start; /* of Hutchinson iterates */
    Origin origin;
    struct Figure *figure;            /* of an L-system, or NULL; see lines/pen.h */
    const struct PilotRun *pilot_run; /* of formula maps, or NULL */
    Look look;
} Scene;

/* The strings of `asked` are borrowed. The Scene must not move afterwards. On failure there is
 * nothing to free. */
bool scene_open(Scene *scene, const Model *model, const Settings *asked, Error *error);
void scene_close(Scene *scene);

/* Whether the camera is in the coordinates of a piece, and not of the whole. */
static inline bool scene_is_deep(const Scene *scene) {
    return origin_depth(&scene->origin) > 0;
}

/* The camera that the settings ask for, in a picture of this width over height. */
bool scene_camera(const Scene *scene, double aspect, Camera *camera, Error *error);

/* From a perspective camera's eye to the nearest point of the set, in camera space. */
double scene_clearance(const Scene *scene, const Camera *camera);

/* The size, in camera space, of the piece that the place is based on. */
double scene_base_radius(const Scene *scene, const Camera *camera);

/* Adds the depth range, fog and lens that suit the scene as the camera sees it. A scene whose
 * settings name a channel has no fog and no lens. */
View scene_view(const Scene *scene, const Camera *camera, int width, int height);

/* With a graph: replaces `seeds` by pieces in camera space that hold all that the view can show. */
void scene_seeds(const Scene *scene, const View *view, Pieces *seeds);
