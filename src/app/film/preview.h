/* The frames of `film --live`, drawn as the window would draw them. Each depends on those before
 * it, and on how fast the device is. */
#pragma once

#include "app/film/frame.h"
#include "render/live/live.h"

typedef struct Preview Preview;

typedef struct {
    LiveFrame frame;
    double seconds; /* of the host or the device, whichever took longer */
    double log_zoom;
} PreviewStats;

/* The sequencer is borrowed and must still be at time 0. From now on only the preview moves it. */
Preview *preview_new(Gpu *gpu, Sequencer *sequencer, const FrameFormat *format, double fps,
                     Error *error);
/* Accepts NULL. */
void preview_free(Preview *preview);

/* Moves to a later time, and returns the sequencer whose scene is that of this time. */
Sequencer *preview_seek(Preview *preview, double time, Error *error);

/* Draws the frame that preview_seek moved to, at the film's size. */
bool preview_draw(Preview *preview, FilmFrame *frame, PreviewStats *stats, Error *error);
