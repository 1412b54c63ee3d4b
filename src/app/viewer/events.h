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

typedef enum {
    INPUT_NONE,
    INPUT_MOTION,
    INPUT_LEAVE,
    INPUT_BUTTON,
    INPUT_WHEEL,
    INPUT_KEY,
    INPUT_CHARACTER
} InputKind;

/* As GLFW reports it. */
typedef struct {
    InputKind kind;
    int code; /* of the button, the key or the character */
    int action, modifiers;
    double x, y; /* of the pointer, or of the wheel's turn */
} InputEvent;

typedef ARRAY(InputEvent) InputQueue;

/* The key that went down or repeats, or 0. */
static inline int input_pressed_key(const InputEvent *event) {
    return event->kind == INPUT_KEY && event->action != GLFW_RELEASE ? event->code : 0;
}

typedef struct {
    /* In the order that it came. The keys and the mouse below know only what has been taken from
     * here to window_apply_input. */
    InputQueue queue;

    /* These last from frame to frame. */
    bool held[GLFW_KEY_LAST + 1], buttons[GLFW_MOUSE_BUTTON_LAST + 1];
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
