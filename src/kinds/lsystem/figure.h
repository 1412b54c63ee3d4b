/* An L-system as the subject of a scene. */
#pragma once

#include "render/scene.h"

/* Derives the scene's system, finds its subject, and notes the step in its settings. On failure
 * there is nothing to free. */
bool figure_open(Scene *scene, Error *error);
void figure_close(Scene *scene);

/* Gives a plant that was asked for no palette one that runs from bark to leaf. */
bool figure_dress(Scene *scene, Error *error);

/* In camera space: from the eye to about the nearest mark, and the depths that are drawn. */
double figure_clearance(const Scene *scene, const Camera *camera);
void figure_bound_depths(const Scene *scene, View *view);
