#include "app/viewer/gamepad.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static GLFWgamepadstate at_rest(void) {
    return (GLFWgamepadstate){
        .axes = {[GLFW_GAMEPAD_AXIS_LEFT_TRIGGER] = -1, [GLFW_GAMEPAD_AXIS_RIGHT_TRIGGER] = -1}};
}

static void worn_sticks_do_not_drift(void **unused) {
    (void)unused;
    GLFWgamepadstate state = at_rest();
    for (int axis = 0; axis <= GLFW_GAMEPAD_AXIS_LAST; axis++)
        state.axes[axis] += 0.02f * (float)(axis + 1);
    Steering steering = gamepad_steering(&state);
    assert_true(vec_length(steering.move) == 0);
    assert_true(steering.turn[0] == 0 && steering.turn[1] == 0);
    assert_true(steering.roll == 0 && !steering.fast);
}

static void each_control_has_its_direction(void **unused) {
    (void)unused;
    GLFWgamepadstate state = at_rest();
    state.axes[GLFW_GAMEPAD_AXIS_LEFT_Y] = -1;
    state.axes[GLFW_GAMEPAD_AXIS_RIGHT_X] = 1;
    state.axes[GLFW_GAMEPAD_AXIS_LEFT_TRIGGER] = 1;
    state.buttons[GLFW_GAMEPAD_BUTTON_LEFT_BUMPER] = GLFW_PRESS;
    state.buttons[GLFW_GAMEPAD_BUTTON_A] = GLFW_PRESS;
    Steering steering = gamepad_steering(&state);
    assert_true(vec_distance(steering.move, vec(0, -1, 1)) < 1e-9);
    assert_true(steering.turn[0] == 1 && steering.turn[1] == 0);
    assert_true(steering.roll == -1 && steering.fast);
}

static void speed_rises_smoothly_and_keeps_the_direction(void **unused) {
    (void)unused;
    GLFWgamepadstate state = at_rest();
    double last = 0;
    for (int percent = 0; percent <= 120; percent++) {
        state.axes[GLFW_GAMEPAD_AXIS_LEFT_X] = 0.006f * (float)percent;
        state.axes[GLFW_GAMEPAD_AXIS_LEFT_Y] = 0.008f * (float)percent;
        Vec3 move = gamepad_steering(&state).move;
        double speed = vec_length(move);
        assert_true(speed > last - 1e-9 && speed < last + 0.03);
        assert_true(vec_distance(move, vec(0.6 * speed, 0, -0.8 * speed)) < 1e-6);
        last = speed;
    }
    assert_true(fabs(last - 1) < 1e-9);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(worn_sticks_do_not_drift),
        cmocka_unit_test(each_control_has_its_direction),
        cmocka_unit_test(speed_rises_smoothly_and_keeps_the_direction),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
