/* Making a system of formula maps ready to draw. */
#pragma once

#include "render/scene.h"

/* Takes the scene's census and finds its subject. Fails, with nothing to free, if the system
 * diverges or the settings need affine maps. */
bool formulas_prepare(Scene *scene, Error *error);
