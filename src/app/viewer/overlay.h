/* Runs the interface in a window: gives it the input first, and draws it over the picture. */
#pragma once

#include "app/ui/ui.h"
#include "app/viewer/window.h"

typedef struct {
    /* Describes the interface for one pass, and returns whether it takes the event, over and above
     * what its widgets take. It must not free what they show. */
    bool (*describe)(void *context, const InputEvent *event);
    /* Runs after each event's pass, and may. It can be NULL. */
    void (*act)(void *context);
    void *context;
} OverlayClient;

typedef struct {
    OverlayClient client;
    UiInput input;
    UiOutput output;
    uint64_t hash, drawn_hash; /* of the last pass's output, and of that which is on the screen */
    Resource vertices, atlas;
    int atlas_version;
    Text listed; /* the widgets, as last written to the file that FROND_UI_MAP names */
} Overlay;

/* Warns if there is no font, unless `quiet`. */
void overlay_open(Overlay *overlay, OverlayClient client, bool quiet);
void overlay_close(Overlay *overlay);

/* Runs a pass for each event of the window's queue, and gives the window those that are not taken.
 * `scale` is pixels a point. Returns whether the interface now looks different from what was drawn.
 */
bool overlay_take_input(Overlay *overlay, Window *window, double scale);

/* Describes it afresh, and draws it. */
void overlay_draw(Overlay *overlay, Window *window, double scale);

/* The key of a chord with Ctrl, by its letter and not by its place; otherwise 0. */
int input_chord(const InputEvent *event);

extern const Program overlay_programs[];
