/* The exposure of a density, as a smooth curve in time.
 *
 * A second sequencer goes through the film ahead of the frames, and takes readings on the beats.
 * Each depends on its time alone, so a frame gets the same exposure whichever others are drawn. */
#pragma once

#include "app/film/blend.h"
#include "app/film/sequencer.h"
#include "app/film/shot.h"

/* Zero is a new meter. It must not move once it has been read. */
typedef struct {
    Sequencer scout;
    Exposure readings[BLEND_SPAN]; /* the latest, by their beat modulo the span */
    int64_t next;                  /* the first beat that has not been read */
} Meter;

/* For the film of this sequencer. Times must not decrease. The exposure is unknown if the film
 * stands still, or shows nothing around this time. */
Exposure meter_read(Meter *meter, Gpu *gpu, const Sequencer *sequencer, const FrameFormat *format,
                    double time);

void meter_close(Meter *meter);
