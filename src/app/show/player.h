/* An exhibition for as long as one window lasts: acts that fade into each other, and visitors. */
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
    STAGE_CLOSED,   /* by a visitor, a signal or --frames */
    STAGE_UNOPENED, /* there was no window to be had */
    STAGE_LOST,     /* the device failed; the error has been logged with the item that was on */
} StageEnd;

/* Opens a window and plays from this act on, which it frees unless there is no window. */
StageEnd stage_run(Show *show, ShowItem *first, Error *error);
