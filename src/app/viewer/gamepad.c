#include "app/viewer/gamepad.h"

static const double STICK_DEAD_ZONE = 0.2, TRIGGER_DEAD_ZONE = 0.1;

/* Rises from 0 at the edge of the dead zone, slowly at first for fine control. */
static double response(double travel, double dead_zone) {
    double live = clamp((travel - dead_zone) / (1 - dead_zone), 0, 1);
    return live * live;
}

/* The dead zone is round, so that directions are kept. GLFW's y points down. */
static Vec3 stick_read(float x, float y) {
    Vec3 stick = vec(x, -y, 0);
    return vec_scale(vec_unit(stick), response(vec_length(stick), STICK_DEAD_ZONE));
}

/* A trigger rests at -1. */
static double trigger_read(float axis) {
    return response((axis + 1.0) / 2, TRIGGER_DEAD_ZONE);
}

Steering gamepad_steering(const GLFWgamepadstate *state) {
    const float *axes = state->axes;
    Vec3 left = stick_read(axes[GLFW_GAMEPAD_AXIS_LEFT_X], axes[GLFW_GAMEPAD_AXIS_LEFT_Y]);
    Vec3 right = stick_read(axes[GLFW_GAMEPAD_AXIS_RIGHT_X], axes[GLFW_GAMEPAD_AXIS_RIGHT_Y]);
    double rise = trigger_read(axes[GLFW_GAMEPAD_AXIS_RIGHT_TRIGGER]) -
                  trigger_read(axes[GLFW_GAMEPAD_AXIS_LEFT_TRIGGER]);
    return (Steering){.move = vec(left.x, rise, left.y),
                      .turn = {right.x, right.y},
                      .roll = state->buttons[GLFW_GAMEPAD_BUTTON_RIGHT_BUMPER] -
                              state->buttons[GLFW_GAMEPAD_BUTTON_LEFT_BUMPER],
                      .fast = state->buttons[GLFW_GAMEPAD_BUTTON_A]};
}
