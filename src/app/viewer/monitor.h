/* Which monitor a window is on, and keeping it fullscreen as monitors come, go and change. */
#pragma once

#include "app/viewer/events.h"

/* Zero is an ordinary window. */
typedef struct {
    bool fullscreen;
    const char *wanted; /* borrowed: NULL for any, a number from 0, or the start of a name */
    int windowed[4];    /* the place and size to go back to */
    int filled[4];      /* those of the monitor when the window was last put on it */
} WindowPlacement;

/* Frames a second of the monitor that holds most of the window. */
double monitor_rate(GLFWwindow *handle);

/* Warns if the wanted monitor is not connected, and names those that are. */
void placement_check(const WindowPlacement *placement);

void placement_toggle(WindowPlacement *placement, GLFWwindow *handle);

/* Puts a fullscreen window on the wanted monitor, or while that is away on any other. */
void placement_keep(WindowPlacement *placement, GLFWwindow *handle);
