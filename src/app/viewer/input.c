#include "app/viewer/input.h"

#include <string.h>

static Events *events_of(GLFWwindow *handle) {
    return &((Window *)glfwGetWindowUserPointer(handle))->events;
}

static void event_queue(GLFWwindow *handle, InputEvent event) {
    ARRAY_PUSH(events_of(handle)->queue, event);
}

/* X11 reports the modifiers as they were before the key. */
static void on_key(GLFWwindow *handle, int key, int scancode, int action, int modifiers) {
    static const int own[] = {GLFW_MOD_SHIFT, GLFW_MOD_CONTROL, GLFW_MOD_ALT, GLFW_MOD_SUPER};
    (void)scancode;
    if (key >= GLFW_KEY_LEFT_SHIFT && key <= GLFW_KEY_RIGHT_SUPER) {
        int bit = own[(key - GLFW_KEY_LEFT_SHIFT) % COUNT_OF(own)];
        modifiers = action == GLFW_RELEASE ? modifiers & ~bit : modifiers | bit;
    }
    if (key >= 0 && key <= GLFW_KEY_LAST)
        event_queue(handle, (InputEvent){INPUT_KEY, key, action, modifiers});
}

static void on_character(GLFWwindow *handle, unsigned code) {
    event_queue(handle, (InputEvent){INPUT_CHARACTER, (int)code});
}

static void on_cursor(GLFWwindow *handle, double x, double y) {
    event_queue(handle, (InputEvent){INPUT_MOTION, .x = x, .y = y});
}

static void on_enter(GLFWwindow *handle, int entered) {
    if (!entered)
        event_queue(handle, (InputEvent){INPUT_LEAVE});
}

static void on_button(GLFWwindow *handle, int button, int action, int modifiers) {
    event_queue(handle, (InputEvent){INPUT_BUTTON, button, action, modifiers});
}

static void on_scroll(GLFWwindow *handle, double across, double along) {
    event_queue(handle, (InputEvent){INPUT_WHEEL, .x = across, .y = along});
}

static void on_drop(GLFWwindow *handle, int count, const char **paths) {
    Text *dropped = &events_of(handle)->dropped;
    if (count > 0 && !dropped->length)
        text_printf(dropped, "%s", paths[0]);
}

static void on_refresh(GLFWwindow *handle) {
    events_of(handle)->damaged = true;
}

void window_listen(Window *window) {
    GLFWwindow *handle = window->handle;
    glfwSetWindowUserPointer(handle, window);
    glfwSetKeyCallback(handle, on_key);
    glfwSetCharCallback(handle, on_character);
    glfwSetCursorPosCallback(handle, on_cursor);
    glfwSetCursorEnterCallback(handle, on_enter);
    glfwSetMouseButtonCallback(handle, on_button);
    glfwSetScrollCallback(handle, on_scroll);
    glfwSetDropCallback(handle, on_drop);
    glfwSetWindowRefreshCallback(handle, on_refresh);
    double x, y;
    glfwGetCursorPos(handle, &x, &y);
    on_cursor(handle, x, y);
}

static void gamepad_poll(Events *events) {
    GLFWgamepadstate state = {0};
    events->has_gamepad = false;
    for (int id = 0; id <= GLFW_JOYSTICK_LAST && !events->has_gamepad; id++)
        events->has_gamepad = glfwGetGamepadState(id, &state);
    for (int i = 0; i <= GLFW_GAMEPAD_BUTTON_LAST; i++)
        events->buttons_pressed[i] = state.buttons[i] && !events->gamepad.buttons[i];
    events->gamepad = state;
}

void events_gather(Events *events, double seconds) {
    events->presses.count = 0;
    memset(events->drags, 0, sizeof events->drags);
    events->wheel = 0;
    events->clicked = false;
    events->damaged = false;
    text_free(&events->dropped);
    if (seconds > 0 && !events->queue.count)
        glfwWaitEventsTimeout(seconds);
    else
        glfwPollEvents();
    gamepad_poll(events);
}

/* Chords with Ctrl, Alt or Super belong to the editor or the desktop. */
static void key_apply(Events *events, const InputEvent *event) {
    bool ours = !(event->modifiers & (GLFW_MOD_CONTROL | GLFW_MOD_ALT | GLFW_MOD_SUPER));
    events->held[event->code] = event->action != GLFW_RELEASE && ours;
    if (events->held[event->code])
        ARRAY_PUSH(events->presses, (KeyPress){event->code, event->modifiers & GLFW_MOD_SHIFT,
                                               event->action == GLFW_REPEAT});
}

static Drag drag_current(const Window *window) {
    const bool *held = window->events.held, *buttons = window->events.buttons;
    if (window->captured || buttons[GLFW_MOUSE_BUTTON_RIGHT])
        return DRAG_RIGHT;
    if (buttons[GLFW_MOUSE_BUTTON_LEFT])
        return held[GLFW_KEY_LEFT_SHIFT] || held[GLFW_KEY_RIGHT_SHIFT] ? DRAG_MIDDLE : DRAG_LEFT;
    return buttons[GLFW_MOUSE_BUTTON_MIDDLE] ? DRAG_MIDDLE : DRAG_COUNT;
}

/* GLFW's coordinates are pixels on X11, but larger than pixels on a scaled Wayland output. */
static void motion_apply(Window *window, double x, double y) {
    Events *events = &window->events;
    int width = window->span[0], height = window->span[1];
    double density = (double)window->width / int_max(width, 1);
    Drag drag = drag_current(window);
    if (drag != DRAG_COUNT && window->pointer_known) {
        window->travel += hypot(x - window->pointer[0], y - window->pointer[1]);
        events->drags[drag][0] += density * (x - window->pointer[0]);
        events->drags[drag][1] -= density * (y - window->pointer[1]);
    }
    events->cursor[0] = window->captured ? 0 : density * x - window_picture_width(window) / 2.0;
    events->cursor[1] = window->captured ? 0 : density * (height / 2.0 - y);
    window->pointer[0] = x;
    window->pointer[1] = y;
    window->pointer_known = true;
}

static void button_apply(Window *window, const InputEvent *event) {
    static const double click_tolerance = 3; /* how far the pointer may slip during a click */
    Events *events = &window->events;
    bool was_down = events->buttons[event->code];
    events->buttons[event->code] = event->action == GLFW_PRESS;
    if (event->code != GLFW_MOUSE_BUTTON_LEFT)
        return;
    if (event->action == GLFW_PRESS) {
        window->travel = 0;
    } else if (was_down && window->travel <= click_tolerance && !event->modifiers) {
        events->clicked = true;
        memcpy(events->click, events->cursor, sizeof events->click);
    }
}

void window_apply_input(Window *window, const InputEvent *event) {
    if (event->kind == INPUT_KEY)
        key_apply(&window->events, event);
    else if (event->kind == INPUT_MOTION)
        motion_apply(window, event->x, event->y);
    else if (event->kind == INPUT_BUTTON)
        button_apply(window, event);
    else if (event->kind == INPUT_WHEEL)
        window->events.wheel += event->y;
}
