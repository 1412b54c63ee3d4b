/* A model made ready to draw. */
#pragma once

#include "model/kind.h"
#include "render/light/lighting.h"
#include "render/look.h"
#include "render/view.h"

/* What the setting `steps` counts, where a user can go through them one by one. */
typedef enum { STEPPING_NONE, STEPPING_ITERATES, STEPPING_GENERATIONS } Stepping;

/* Where a camera's base lies in the model. Both linear maps are scaled to keep sizes about as they
 * are, so a point p of the base is at shift + e^log_scale (to_model's linear part) p. */
typedef struct {
    Affine to_model, from_model;
    double log_scale;
    bool mirrored; /* they reverse the orientation */
} BasePlace;

typedef struct Scene {
    Arena arena;
    const Model *model; /* borrowed */
    Settings settings;  /* the model's, under those that were asked for, with defaults filled in */
    Look look;
    Lighting lighting;

    /* The model's kind fills the rest. */
    void *data;            /* its own */
    Subject subject;       /* the whole set */
    bool sampled;          /* the subject was found by sampling, so it jitters as a `let` changes */
    bool solid;            /* drawn as lit surfaces, not as a density */
    bool absorbs;          /* it is a glow whose near parts dim the far ones */
    bool endless;          /* it has detail at every scale */
    bool prefers_lamp;     /* the world's light does not suit it, and must be asked for */
    double subject_margin; /* by how much the subject's box reaches below it */
    Stepping stepping;
    int steps; /* that are drawn, or would be if iterates were asked for */
    /* The camera is in the coordinates of a base: the whole subject, or under a floating origin a
     * piece that is `origin_depth` maps down. */
    int origin_depth;
    BasePlace base;
    double base_radius;  /* in its own coordinates; by default, that of the subject's box */
    double largest_base; /* how large it may grow in camera space before the numbers run out */
} Scene;

/* The strings of `asked` are borrowed. The Scene must not move afterwards. On failure there is
 * nothing to free. */
bool scene_open(Scene *scene, const Model *model, const Settings *asked, Error *error);
void scene_close(Scene *scene);

/* Whether the camera is in the coordinates of a piece, and not of the whole. */
static inline bool scene_is_deep(const Scene *scene) {
    return scene->origin_depth > 0;
}

/* The camera that the settings ask for, in a picture of this width over height. */
bool scene_camera(const Scene *scene, double aspect, Camera *camera, Error *error);
/* The same for other settings. */
bool scene_camera_with(const Scene *scene, const Settings *settings, double aspect, Camera *camera,
                       Error *error);

/* Keeps the floating origin, if there is one, near a camera that has moved. The camera's frame
 * changes to match, so that it sees the same. */
void scene_follow(Scene *scene, Camera *camera);

/* Takes a camera from the coordinates of the floating origin to the model's. False if it is so deep
 * that they lack the digits. */
bool scene_unfloat(const Scene *scene, Camera *camera);

/* From a perspective camera's eye to the nearest point of the set, in camera space. */
double scene_clearance(const Scene *scene, const Camera *camera);

/* About the width of the model's own view, in its units; above 0. */
double scene_home_width(const Scene *scene);

/* The size, in camera space, of the base. */
double scene_base_radius(const Scene *scene, const Camera *camera);

/* Adds the depth range, fog and lens that suit the scene as the camera sees it. A scene whose
 * settings name a channel has no fog and no lens. */
View scene_view(const Scene *scene, const Camera *camera, int width, int height);
