/* Moves a rig by the mouse, the keys and a gamepad. */
#pragma once

#include "app/viewer/events.h"
#include "render/live/rig.h"

typedef enum {
    MOVE_RIGHT,
    MOVE_UP,
    MOVE_FORWARD,
    MOVE_LOOK_RIGHT,
    MOVE_LOOK_UP,
    MOVE_ROLL,
    MOVE_ZOOM,
    MOVE_WHEEL, /* a zoom toward the cursor */
    MOVE_COUNT
} CameraMove;

/* Zero is at rest. */
typedef struct {
    /* Movement that has been requested but not yet applied, in seconds at full speed. Each frame
     * applies a fraction of it, which eases the camera. */
    double pending[MOVE_COUNT];
    double anchor[2]; /* the cursor when the wheel last turned, in camera space */
} Controls;

/* Applies the moves of a frame that lasts `seconds`, in a window of that size. Returns whether
 * there were any. */
bool controls_steer(Controls *controls, const Events *events, double seconds, int width, int height,
                    Rig *rig);

bool controls_at_rest(const Controls *controls);
