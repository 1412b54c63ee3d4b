/* What the window says over the picture: the title and readout, notices, errors and the help. */
#pragma once

#include "app/ui/ui.h"
#include "app/viewer/key_help.h"
#include "app/viewer/window.h"

enum { HUD_MARGIN = 14, HUD_READOUT_WIDTH = 308 };

typedef struct {
    char title[256];
    int number, count; /* the model's position in the model list, and its length */
    bool perspective;  /* the view is in perspective */
    double frame_seconds, samples, spp, log_zoom;
    bool converged;
} Readout;

/* Zero says nothing. */
typedef struct {
    bool help, readout; /* the latter shows the editor's panels too */
    HelpScope scope;
    Readout figures; /* of the last frame */
    Text notice;
    double notice_until; /* by clock_seconds */
    Text error;          /* shown for as long as it is not empty */
} Hud;

void hud_close(Hud *hud);

/* Shows a line for a few seconds. */
void hud_notify(Hud *hud, const char *format, ...) PRINTF_LIKE(2);

/* Drops a notice whose time is up, and returns whether there was one. */
bool hud_expire(Hud *hud);

/* Pixels a point: the monitor's, or fewer if the window must shrink all this, and whatever else is
 * `width` points wide, to fit. */
double hud_scale(const Hud *hud, const Window *window, double width);

/* For a pass of the interface. `room` is the part of the window that panels leave free. */
void hud_describe(const Hud *hud, UiRect room);
