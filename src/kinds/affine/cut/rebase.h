/* Keeps the floating origin on a piece that is near the camera and a few thousand times the size of
 * the view. */
#pragma once

#include "render/scene.h"

/* Moves the origin if necessary, and changes the camera's frame to match, so that the camera sees
 * the same picture. */
void rebase_follow(Scene *scene, Camera *camera);
