/* The desktop entry, the session's log and GLFW see to all of this. */
#include "platform/desktop.h"

const bool DESKTOP_HAS_ENTRIES = true;

char **desktop_start(int *count, char **arguments) {
    (void)count;
    return arguments;
}

void desktop_alert(const char *message) {
    (void)message;
}

void desktop_choose_folder(const char *beside) {
    (void)beside;
}

void desktop_keep_awake(void) {
}

void desktop_pin_gamepad_libraries(void) {
}
