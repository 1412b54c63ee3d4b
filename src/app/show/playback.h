/* The items on show: when they change, and how one fades into the next. It needs no window. */
#pragma once

#include "app/show/queue.h"

typedef struct {
    PlayQueue *queue;
    Gpu *gpu;
    Precompiler *precompiler;
    ShowItem *current;
    ShowItem *leaving; /* NULL unless it is fading out */
    double due;        /* the current item's time at which the next is wanted */
    bool fresh;        /* the current item has not moved on yet */
} Playback;

/* The pictures of one frame. `front` goes over `behind`, or over black if no item is leaving. */
typedef struct {
    LiveFrame front, behind;
    double progress; /* of the fade, from 0 to 1 */
    double opacity;  /* of the front */
} PlaybackFrame;

/* Takes over the first item, and compiles what it needs. The rest is borrowed. */
void playback_open(Playback *playback, PlayQueue *queue, Gpu *gpu, Precompiler *precompiler,
                   ShowItem *first, double aspect);
void playback_close(Playback *playback);

/* Starts the next item if it is due and ready, and returns whether it did. */
bool playback_change_item(Playback *playback, double aspect);

/* Moves the items on by `seconds`, and their autopilots by `step`. */
void playback_advance(Playback *playback, double seconds, double step, double aspect);

/* Draws the items in about this many seconds in all. */
PlaybackFrame playback_draw(Playback *playback, int width, int height, double seconds);
