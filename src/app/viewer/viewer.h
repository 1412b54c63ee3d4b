/* The state of `frond view`, and what its keys and files do to it. */
#pragma once

#include "app/options.h"
#include "app/viewer/controls.h"
#include "app/viewer/hud.h"
#include "app/viewer/model_list.h"
#include "app/viewer/watch.h"

typedef struct {
    const Options *options; /* the command line */
    Window window;
    Hud hud;
    Controls controls;
    Document *document;
    Document *parent; /* the Mandelbrot set in which the Julia set on show was picked, or NULL */
    ModelList models;
    Watch watch;
    int let;                 /* the chosen parameter of the model */
    bool screenshot_pending; /* a screenshot waits for the picture to converge */
    bool stale;              /* the window must be drawn again */
    bool autopilot_on;       /* the autopilot is on */
    bool quitting;
    bool embedded;           /* in a show, which chooses the models */
    int skip;                /* 1 or -1 to ask the show for the next or previous model */
    bool touched;            /* by a key or a click, since the show cleared this */
    ARRAY(KeyPress) presses; /* not yet acted on: they wait for a screenshot */
} Viewer;

static inline double viewer_aspect(const Viewer *viewer) {
    return (double)viewer->window.width / viewer->window.height;
}

/* Frees all that it holds, and closes the window. */
void viewer_close(Viewer *viewer);

/* Clears what a visitor left behind: the overlay, pending keys and moves, and a pending
 * screenshot. */
void viewer_reset(Viewer *viewer);

/* Takes over `next` in place of the document on show. */
void viewer_show(Viewer *viewer, Document *next);

/* Shows the error in the window. */
void viewer_show_error(Viewer *viewer, const Error *error);

/* Moves the camera for a frame, by the user's controls or else the autopilot. Returns whether
 * either did. */
bool viewer_steer(Viewer *viewer, double seconds);

/* Acts on the window's events, other than those that steer, and on a saved file. */
void viewer_handle_events(Viewer *viewer);

/* Saves the screenshot that was waiting for this frame. */
void viewer_save_screenshot(Viewer *viewer, const LiveFrame *frame);
