/* Keeping the scene's place on a piece near the camera, a few thousand times the size of the view.
 */
#pragma once

#include "render/scene.h"

/* Moves the place if need be, and changes the camera's frame to match, so that it sees the same. */
void rebase_follow(Scene *scene, Camera *camera);
