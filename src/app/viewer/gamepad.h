/* What a gamepad's sticks and triggers ask for. */
#pragma once

#include "app/viewer/events.h"
#include "base/vector.h"

/* Each from -1 to 1. */
typedef struct {
    Vec3 move;      /* right, up, forward */
    double turn[2]; /* right, up */
    double roll;    /* counter-clockwise */
    bool fast;
} Steering;

/* The left stick moves, the right one turns, the triggers sink and rise, the bumpers roll, and A
 * moves faster. A stick or trigger near its rest gives exactly 0. */
Steering gamepad_steering(const GLFWgamepadstate *state);
