/* The state of `frond view`, and what its keys and files do to it. */
#pragma once

#include "app/options.h"
#include "app/viewer/controls.h"
#include "app/viewer/hud.h"
#include "app/viewer/model_list.h"
#include "app/viewer/overlay.h"
#include "app/viewer/watch.h"

typedef enum {
    DEPART_NONE,
    DEPART_QUIT,
    DEPART_STEP,
    DEPART_OPEN,
    DEPART_TEXT,
    DEPART_PICK,
    DEPART_BACK
} DepartureKind;

/* A way of leaving the model on show. */
typedef struct {
    DepartureKind kind;
    int step;                        /* through the list of models */
    const char *name, *entry, *text; /* of the model to open */
    double click[2];
} Departure;

typedef struct {
    const Options *options; /* the command line */
    Window window;
    Overlay overlay;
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
    bool morphed;            /* the scene has changed since the last frame, under one renderer */

    /* These are for the editor. */
    int entries,
        replacements;  /* how often a text has been read anew; how often the document has changed */
    uint64_t adjusted; /* a bit for each setting that a key has changed, until it is cleared */
    bool let_adjusted; /* likewise for the chosen let */
    bool unsaved;      /* there are edits, so a departure must wait for an answer */
    Departure departure; /* that is waiting */
    Arena departure_strings;
} Viewer;

static inline double viewer_aspect(const Viewer *viewer) {
    return (double)window_picture_width(&viewer->window) / viewer->window.height;
}

/* Frees all that it holds, and closes the window. */
void viewer_close(Viewer *viewer);

/* Clears what a visitor left behind: the overlay, pending keys and moves, and a pending
 * screenshot. */
void viewer_reset(Viewer *viewer);

/* Takes over `next` in place of the document on show. */
void viewer_show(Viewer *viewer, Document *next);

/* Likewise for one that is nearly the same, as during a drag: the picture goes on from the last. */
void viewer_morph(Viewer *viewer, Document *next);

void viewer_go_home(Viewer *viewer);

/* Tells the user, and prints the path of what was saved. */
void viewer_report_saving(Viewer *viewer, bool saved, const char *path, const Error *error);

/* Shows the error in the window. */
void viewer_show_error(Viewer *viewer, const Error *error);

/* Moves the camera for a frame, by the user's controls or else the autopilot. Returns whether
 * either did. */
bool viewer_steer(Viewer *viewer, double seconds);

/* Acts on the window's events, other than those that steer, and on a saved file. */
void viewer_handle_events(Viewer *viewer);

/* Saves the screenshot that was waiting for this frame. */
void viewer_save_screenshot(Viewer *viewer, const LiveFrame *frame);
