/* The world's light as a scene's settings give it: sun, sky and ground. */
#pragma once

#include "model/sky/sky_cache.h"
#include "render/view.h"

struct Scene;

typedef struct {
    bool on; /* or else a solid is lit by the lamp */
    bool shows_sky;
    Sky sky;
    Vec3 sun;              /* a unit vector toward it, or 0 */
    double ground;         /* its height in the model, or GROUND_NONE */
    double open_luminance; /* of the light that falls on a typical surface in the open */
    double exposure;       /* that suits that light */
} Lighting;

/* Fills the lighting of a scene that its kind has prepared. Its sky is for sky_release. */
bool lighting_open(struct Scene *scene, Error *error);

/* How the world lies about a perspective camera, in its space. */
typedef struct {
    Vec3 axes[3];      /* the model's, made orthonormal */
    Vec3 sun;          /* toward it, or 0 */
    double eye_height; /* over the ground, or infinity if there is none */
    /* 0 where the eye is outside the model, and 1 deep inside an endless set. No real light would
     * get there, so far occluders count for that much less. */
    double enclosure;
} Surroundings;

Surroundings surroundings_find(const struct Scene *scene, const Camera *camera);
