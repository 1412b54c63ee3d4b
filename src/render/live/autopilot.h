/* Moves a rig through its scene unattended, for as long as it is asked to.
 *
 * It flies into a 3D attractor and dives into a 2D one without end. It dives along the edge of a
 * Julia or Mandelbrot set as far as floating-point precision allows, then rises and dives again.
 * Whatever has only finite detail is turned and magnified gently, and a histogram stands still. */
#pragma once

#include "render/live/rig.h"

typedef struct Autopilot Autopilot;

/* Starts at rest from wherever the rig is, for pictures of this width over height. The rig is
 * borrowed; once anything else has moved it, make a new autopilot. */
Autopilot *autopilot_new(Rig *rig, double aspect, uint64_t seed);

/* Accepts NULL. */
void autopilot_free(Autopilot *pilot);

/* Moves the rig; call rig_settle afterwards. The same seed and the same series of steps give the
 * same path, but steps of other lengths may lead elsewhere. The work grows with `seconds`. */
void autopilot_step(Autopilot *pilot, double seconds);
