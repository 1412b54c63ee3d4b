/* From GLFW's callbacks to a window's events. */
#pragma once

#include "app/viewer/window.h"

/* Sets the callbacks. */
void window_listen(Window *window);

/* Replaces the events by those that have come since, waiting up to `seconds` for the first. */
void events_gather(Events *events, double seconds);

/* Adds an event of the queue to the keys, the drags and the clicks. */
void window_apply_input(Window *window, const InputEvent *event);
