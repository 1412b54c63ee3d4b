/* Draws one frame of a film. A frame is the same whichever others are drawn. */
#pragma once

#include "app/film/meter.h"

/* Start with zero, and use the same one for every frame of a film. Set `rgba` for each. */
typedef struct {
    void *rgba; /* the caller's: sRGB with straight alpha, bottom row first */
    double samples;
    Text warnings;
    Meter meter;
} FilmFrame;

/* Fails if the device cannot hold such a frame. */
bool frame_check(const Gpu *gpu, const FrameFormat *format, Error *error);

/* Moves the sequencer to the frame of this time. Times must not decrease. */
bool frame_seek(Sequencer *sequencer, const FrameFormat *format, double time, Error *error);

/* Appends what decides the frame's pixels besides its stored options, as lines of "name value". */
void frame_describe(const FrameFormat *format, double time, Text *text);

/* Draws the frame that frame_seek moved to. After an interrupt (interrupt.h) its pixels are of no
 * use. */
bool frame_draw(Gpu *gpu, Sequencer *sequencer, const FrameFormat *format, double time,
                FilmFrame *frame, Error *error);

/* Leaves the pixels to the caller. */
void frame_close(FilmFrame *frame);
