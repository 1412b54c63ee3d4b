/* A window with an OpenGL context, through GLFW. A process has one at a time. */
#pragma once

#include "app/viewer/events.h"
#include "base/vector.h"
#include "gpu/resource.h"

enum { WINDOW_MAX_SIDE = 16384 };

typedef struct {
    GLFWwindow *handle;
    Gpu gpu;
    Events events;
    int width, height; /* in pixels, as of the last window_poll */
    double scale;      /* pixels for each one of an ordinary screen */
    double rate;       /* frames a second of the monitor that holds most of the window */
    bool minimized, captured;
    bool synchronized;  /* a swap waits for the monitor */
    int windowed[4];    /* the place and size to go back to from fullscreen */
    double pointer[2];  /* in GLFW's coordinates */
    bool pointer_known; /* so that its next move is a step, not a jump */
    int span[2];        /* the size, in the same */
    double rate_until;  /* when to ask for the rate again, which is slow */
    GLuint reader, vertices;
    double travel; /* of the pointer since the left button went down */
} Window;

typedef struct {
    int width, height; /* 0 for a size that suits the monitor */
    bool fullscreen;
} WindowRequest;

/* The Window must not move afterwards. On failure there is nothing to free. */
bool window_open(Window *window, const WindowRequest *request, Error *error);
void window_close(Window *window);

/* Replaces the events by those that have come since, waiting up to `seconds` for the first. */
void window_poll(Window *window, double seconds);

/* The user has closed the window, or the process has been asked to end. */
bool window_closing(const Window *window);

void window_toggle_fullscreen(Window *window);

/* A captured mouse is hidden and has no edges to stop at. */
void window_capture(Window *window, bool captured);

/* Stretches an 8-bit picture over the window. If it is not `opaque`, a dark ground shows through.
 */
void window_draw(Window *window, Resource *picture, bool opaque);

/* Shows what has been drawn. Returns how long it waited for the monitor, in seconds. */
double window_swap(Window *window);
