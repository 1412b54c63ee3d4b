/* An exhibition for as long as one window lasts: it cross-fades the items, and lets visitors take
 * control. */
#pragma once

#include "app/show/queue.h"

#include <stdio.h>

/* What outlives a window. */
typedef struct {
    const Options *options;
    PlayQueue queue;
    FILE *stats;           /* or NULL */
    double frames, scenes; /* so far */
} Show;

typedef enum {
    PLAYER_CLOSED,      /* by a visitor, a signal or --frames */
    PLAYER_NO_WINDOW,   /* there was no window to be had */
    PLAYER_DEVICE_LOST, /* the device failed; the error has been logged with the item that was on */
} PlayerExit;

/* Opens a window and plays from this item on, which it frees unless there is no window. */
PlayerExit player_run(Show *show, ShowItem *first, Error *error);
