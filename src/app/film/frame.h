/* Draws one frame of a film. Nothing is carried over from the frame before, so a frame is the same
 * whichever others are drawn. */
#pragma once

#include "app/film/director.h"
#include "app/film/projection.h"
#include "gpu/gpu.h"

typedef struct {
    int width, height;
    int bits; /* 8 or 16 a channel */
    Projection projection;
    double shutter; /* in seconds */
    int subframes;  /* 1 if the shutter is 0 */
} FrameFormat;

typedef struct {
    void *rgba; /* the caller's: sRGB with straight alpha, bottom row first */
    double samples;
    Text caveats;
} Frame;

/* Fails if the device cannot hold such a frame. */
bool frame_check(const Gpu *gpu, const FrameFormat *format, Error *error);

/* Readies the director for the frame of this time. Times must not decrease. */
bool frame_cue(Director *director, const FrameFormat *format, double time, Error *error);

/* Draws the frame that was cued. */
bool frame_draw(Gpu *gpu, Director *director, const FrameFormat *format, double time, Frame *frame,
                Error *error);
