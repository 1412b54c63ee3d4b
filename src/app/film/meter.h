/* The exposure of a density, as a smooth curve in time.
 *
 * A second sequencer goes through the film ahead of the frames, and measures the exposure at each
 * tick (smoothing.h). Each reading depends on its time alone, so a frame gets the same exposure
 * whichever others are drawn. */
#pragma once

#include "app/film/frame_view.h"
#include "app/film/sequencer.h"
#include "app/film/smoothing.h"

/* Zero is a new meter. It must not move once it has been read. */
typedef struct {
    Sequencer lookahead;
    Exposure readings[SMOOTHING_TAPS]; /* the latest, indexed by tick modulo the count */
    int64_t next;                      /* the first tick that has not been read */
} Meter;

/* For the film of this sequencer. Times must not decrease. The exposure is unknown if the film
 * stands still, or shows nothing around this time. */
Exposure meter_read(Meter *meter, Gpu *gpu, const Sequencer *sequencer, const FrameFormat *format,
                    double time);

void meter_close(Meter *meter);
