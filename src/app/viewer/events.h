/* What the user has done since the last frame. Keys have GLFW's codes, which name places on a US
 * keyboard. */
#pragma once

#include "base/memory.h"
#include "base/text.h"

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>

typedef struct {
    int key;
    bool shift;
    bool repeated; /* by holding the key */
} KeyPress;

typedef enum { DRAG_LEFT, DRAG_RIGHT, DRAG_MIDDLE, DRAG_COUNT } Drag;

typedef struct {
    /* These last from frame to frame. */
    bool held[GLFW_KEY_LAST + 1];
    double cursor[2]; /* in pixels from the middle of the window, y up */
    bool has_gamepad;
    GLFWgamepadstate gamepad;

    /* These start afresh. Shift turns a left drag into a middle one; a captured mouse always drags
     * as the right button does. */
    ARRAY(KeyPress) presses;
    double drags[DRAG_COUNT][2]; /* in pixels, y up */
    double wheel;                /* in notches, away from the user */
    bool clicked;                /* the left button went down and up without a drag, */
    double click[2];             /* with the cursor here */
    bool buttons_pressed[GLFW_GAMEPAD_BUTTON_LAST + 1];
    Text dropped; /* the path of a file */
    bool damaged; /* the window must be drawn again */
} Events;
