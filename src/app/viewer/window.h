/* A window with an OpenGL context, through GLFW. A process has one at a time. */
#pragma once

#include "app/precompiler.h"
#include "app/viewer/monitor.h"
#include "app/viewer/pacer.h"
#include "base/vector.h"
#include "gpu/programs.h"
#include "gpu/resource.h"

enum { WINDOW_MAX_SIDE = 16384, MAX_QUEUED_FRAMES = 2 };

typedef struct {
    GLFWwindow *handle;
    Gpu gpu;
    Precompiler precompiler; /* its context is that of a second, invisible window */
    Events events;
    int width, height; /* in pixels, as of the last window_poll */
    int inset;         /* so many pixels on the right are a panel's, and not the picture's */
    double scale;      /* pixels for each one of an ordinary screen */
    double rate;       /* frames a second of the monitor that holds most of the window */
    bool minimized, captured;
    SwapMode swap_mode;
    GLsync fences[MAX_QUEUED_FRAMES]; /* after the last swaps, the oldest first; or NULL */
    WindowPlacement placement;
    double pointer[2];            /* in GLFW's coordinates */
    bool pointer_known;           /* so that its next move is a step, not a jump */
    int span[2];                  /* the size, in the same */
    double monitors_until;        /* when to ask about monitors again, which is slow */
    GLenum (*reset_status)(void); /* NULL unless the context reports resets */
    GLuint reader, vertices;
    double travel; /* of the pointer since the left button went down */
} Window;

static inline int window_picture_width(const Window *window) {
    return int_max(window->width - window->inset, 1);
}

typedef struct {
    int width, height; /* 0 for a size that suits the monitor */
    bool fullscreen;
    const char *monitor; /* to fill, as in Placement; or NULL */
    bool robust; /* a reset of the device should be a failure of the Gpu, not a hang or a crash */
} WindowRequest;

/* The Window must not move afterwards. On failure there is nothing to free. */
bool window_open(Window *window, const WindowRequest *request, Error *error);
void window_close(Window *window);

/* Replaces the events by those that have come since, waiting up to `seconds` for the first. */
void window_poll(Window *window, double seconds);

/* True once each time that the user asks to close the window. */
bool window_take_close_request(Window *window);

void window_toggle_fullscreen(Window *window);

void window_set_title(Window *window, const char *title);

/* Also frees a captured mouse. */
void window_hide_cursor(Window *window, bool hidden);

/* A captured mouse is hidden and has no edges to stop at. */
void window_capture(Window *window, bool captured);

/* To black. */
void window_clear(Window *window);

/* Stretches an 8-bit picture over the window, and over what is there by `opacity`. If the picture
 * is not `opaque`, a dark background shows through it. */
void window_draw(Window *window, Resource *picture, bool opaque, double opacity);

/* Shows what has been drawn, and returns when the device is at most MAX_QUEUED_FRAMES behind. The
 * result is how long it waited for the monitor or the device, in seconds. */
double window_swap(Window *window);

/* The frame rate to hold: `asked` unless that is 0, or else one that suits the device. */
double window_frame_rate(const Window *window, double asked);

extern const Program window_programs[];
