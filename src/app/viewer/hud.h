/* The viewer's overlay: the title and readout, notices, errors and the help. */
#pragma once

#include "app/viewer/canvas.h"
#include "app/viewer/window.h"

typedef struct {
    const char *title;
    int number, count; /* the model's position in the model list, and its length */
    bool perspective;  /* the view is in perspective */
    double frame_seconds, samples, spp, log_zoom;
    bool converged;
} Readout;

typedef struct {
    Canvas canvas;
    bool help, readout;
    bool locked; /* the help leaves out what a locked show refuses */
    Text notice;
    double notice_until; /* by clock_seconds */
    Text error;          /* shown for as long as it is not empty */
} Hud;

enum { HUD_SETTING_KEYS = 9 }; /* that the help has room for */

void hud_open(Hud *hud, bool quiet);
void hud_close(Hud *hud);

/* Shows a line for a few seconds. */
void hud_notify(Hud *hud, const char *format, ...) PRINTF_LIKE(2);

/* Drops a notice whose time is up, and returns whether there was one. */
bool hud_expire(Hud *hud);

void hud_draw(Hud *hud, Window *window, const Readout *readout);
