#include "app/viewer/controls.h"

#include "app/viewer/gamepad.h"

static const double EASING_SECONDS = 0.07, TAP_SECONDS = 0.05, NEGLIGIBLE_SECONDS = 2e-3;
static const double FAST_FACTOR = 3;

/* Speeds, a second: widths, clearances, degrees, and the logarithm of the zoom. */
static const double PAN_SPEED = 0.6, FLY_SPEED = 1.2, TURN_SPEED = 70, ZOOM_SPEED = 1.4;
static const double NOTCH_SECONDS = 0.16;
static const double ORBIT_DRAG = 200; /* degrees for the height of the window */

typedef struct {
    int less, more; /* keys */
    CameraMove flat, perspective;
} KeyBinding;

static const KeyBinding bindings[] = {
    {GLFW_KEY_A, GLFW_KEY_D, MOVE_RIGHT, MOVE_RIGHT},
    {GLFW_KEY_S, GLFW_KEY_W, MOVE_UP, MOVE_FORWARD},
    {GLFW_KEY_C, GLFW_KEY_SPACE, MOVE_ZOOM, MOVE_UP},
    {GLFW_KEY_LEFT, GLFW_KEY_RIGHT, MOVE_RIGHT, MOVE_LOOK_RIGHT},
    {GLFW_KEY_DOWN, GLFW_KEY_UP, MOVE_UP, MOVE_LOOK_UP},
    {GLFW_KEY_Q, GLFW_KEY_E, MOVE_ROLL, MOVE_ROLL},
    {GLFW_KEY_MINUS, GLFW_KEY_EQUAL, MOVE_ZOOM, MOVE_ZOOM},
    {GLFW_KEY_KP_SUBTRACT, GLFW_KEY_KP_ADD, MOVE_ZOOM, MOVE_ZOOM},
};

/* A tap counts even if the key is up again before the frame sees it. */
static double key_seconds(const Events *events, int key, double seconds) {
    double tapped = 0;
    for (int i = 0; i < events->presses.count; i++)
        if (events->presses.items[i].key == key && !events->presses.items[i].repeated)
            tapped += TAP_SECONDS;
    return tapped > 0 ? tapped : events->held[key] ? seconds : 0;
}

static void keys_read(double *pending, const Events *events, double seconds, bool perspective) {
    bool fast = events->held[GLFW_KEY_LEFT_SHIFT] || events->held[GLFW_KEY_RIGHT_SHIFT];
    for (int i = 0; i < COUNT_OF(bindings); i++) {
        const KeyBinding *binding = &bindings[i];
        pending[perspective ? binding->perspective : binding->flat] +=
            (fast ? FAST_FACTOR : 1) * (key_seconds(events, binding->more, seconds) -
                                        key_seconds(events, binding->less, seconds));
    }
}

static void gamepad_read(double *pending, const GLFWgamepadstate *state, double seconds,
                         bool perspective) {
    Steering steering = gamepad_steering(state);
    Vec3 move = vec_scale(steering.move, steering.fast ? FAST_FACTOR * seconds : seconds);
    pending[MOVE_RIGHT] += move.x;
    pending[perspective ? MOVE_UP : MOVE_ZOOM] += move.y;
    pending[perspective ? MOVE_FORWARD : MOVE_UP] += move.z;
    pending[MOVE_ROLL] += steering.roll * seconds;
    pending[perspective ? MOVE_LOOK_UP : MOVE_ZOOM] += steering.turn[1] * seconds;
    if (perspective)
        pending[MOVE_LOOK_RIGHT] += steering.turn[0] * seconds;
}

/* Drags are not eased, so that the picture sticks to the cursor. */
static bool drags_apply(const Events *events, double scale, int height, Rig *rig) {
    bool moved = false;
    for (Drag drag = 0; drag < DRAG_COUNT; drag++) {
        double x = events->drags[drag][0], y = events->drags[drag][1];
        if (x == 0 && y == 0)
            continue;
        moved = true;
        if (!rig->camera.perspective || drag == DRAG_MIDDLE)
            rig_pan(rig, -x / scale, -y / scale);
        else if (drag == DRAG_LEFT)
            rig_orbit(rig, -ORBIT_DRAG * x / height, -ORBIT_DRAG * y / height);
        else
            rig_look(rig, 2 * rig->camera.fov * x / height, 2 * rig->camera.fov * y / height);
    }
    return moved;
}

static void moves_apply(const double *applied, const double anchor[2], Rig *rig) {
    Vec3 step = vec(applied[MOVE_RIGHT], applied[MOVE_UP], applied[MOVE_FORWARD]);
    if (vec_length(step) > 0 && rig->camera.perspective)
        rig_fly(rig, vec_scale(step, FLY_SPEED));
    else if (vec_length(step) > 0)
        rig_pan(rig, PAN_SPEED * step.x, PAN_SPEED * step.y);
    if (applied[MOVE_LOOK_RIGHT] != 0 || applied[MOVE_LOOK_UP] != 0)
        rig_look(rig, TURN_SPEED * applied[MOVE_LOOK_RIGHT], TURN_SPEED * applied[MOVE_LOOK_UP]);
    if (applied[MOVE_ROLL] != 0)
        rig_roll(rig, TURN_SPEED * applied[MOVE_ROLL]);
    if (applied[MOVE_ZOOM] != 0)
        rig_zoom(rig, exp(ZOOM_SPEED * applied[MOVE_ZOOM]), 0, 0);
    if (applied[MOVE_WHEEL] != 0)
        rig_zoom(rig, exp(ZOOM_SPEED * applied[MOVE_WHEEL]), anchor[0], anchor[1]);
}

bool controls_steer(Controls *controls, const Events *events, double seconds, int width, int height,
                    Rig *rig) {
    double scale = view_make(&rig->camera, width, height).scale, *pending = controls->pending;
    keys_read(pending, events, seconds, rig->camera.perspective);
    if (events->has_gamepad)
        gamepad_read(pending, &events->gamepad, seconds, rig->camera.perspective);
    if (events->wheel != 0) {
        pending[MOVE_WHEEL] += NOTCH_SECONDS * events->wheel;
        controls->anchor[0] = events->cursor[0] / scale;
        controls->anchor[1] = events->cursor[1] / scale;
    }
    bool easing = !controls_at_rest(controls), dragged = drags_apply(events, scale, height, rig);

    /* The pending movement decays as exp(-t / EASING_SECONDS) at any frame rate. */
    double applied[MOVE_COUNT], kept = exp(-seconds / EASING_SECONDS);
    for (CameraMove move = 0; move < MOVE_COUNT; move++) {
        double left = fabs(kept * pending[move]) < NEGLIGIBLE_SECONDS ? 0 : kept * pending[move];
        applied[move] = pending[move] - left;
        pending[move] = left;
    }
    moves_apply(applied, controls->anchor, rig);
    return easing || dragged;
}

bool controls_at_rest(const Controls *controls) {
    for (CameraMove move = 0; move < MOVE_COUNT; move++)
        if (controls->pending[move] != 0)
            return false;
    return true;
}
