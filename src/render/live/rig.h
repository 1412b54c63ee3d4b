/* A camera that moves, and takes the scene's floating origin along so that it can go down without
 * end.
 *
 * Every move is a map of camera space (see view.h), so it works alike at any depth. */
#pragma once

#include "render/scene.h"

typedef struct {
    Scene *scene; /* borrowed; its floating origin follows the camera */
    Camera camera;
    Vec3 up;          /* in camera space: the axis of orbits and of looking around */
    Affine motion;    /* from camera space as it was at the last rig_settle, to what it is now */
    double clearance; /* to the nearest part of the set; the target is 1 away */
    double log_zoom;  /* since rig_open, as a natural logarithm */
} Rig;

/* Starts at the camera that the scene's settings ask for. */
bool rig_open(Rig *rig, Scene *scene, double aspect, Error *error);
/* Goes there again, after the settings have changed, as one more move. */
bool rig_jump(Rig *rig, double aspect, Error *error);

/* Slides the camera to the right and up, in widths of a flat view, or in distances to the target.
 */
void rig_pan(Rig *rig, double right, double up);

/* Magnifies by `factor`, keeping still what is at (x, y) in camera space. In perspective the eye
 * moves toward the point (x, y, 1), and stops short of the set. */
void rig_zoom(Rig *rig, double factor, double x, double y);

/* Scales the scene about a point of camera space, with no regard for where that puts the eye. */
void rig_scale_about(Rig *rig, double factor, Vec3 pivot);

/* Turns the picture counter-clockwise. All angles are degrees. */
void rig_roll(Rig *rig, double angle);

/* The rest do nothing in a flat view. Positive angles move the eye to the right and up around the
 * target, or turn the gaze to the right and up. */
void rig_orbit(Rig *rig, double right, double up);
void rig_look(Rig *rig, double right, double up);

/* Flies (right, up, forward), in clearances, so the speed follows the distance to the set. The eye
 * never enters it. The target, and with it the focus and the fog, drift to suit the surroundings.
 */
void rig_fly(Rig *rig, Vec3 step);

/* Call once a frame, after the moves: moves the floating origin, and returns the motion since the
 * last call. The camera then sees exactly what it saw before. */
Affine rig_settle(Rig *rig);

/* Sets the camera settings and the address that reopen the scene here, and drops the others. */
void rig_describe(const Rig *rig, Settings *settings, Arena *arena);
