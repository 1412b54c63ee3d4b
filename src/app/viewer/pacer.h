/* Holds a frame rate: says how long drawing may take, and sleeps for the rest of the period. */
#pragma once

#include <stdbool.h>

/* Zero is a pacer before its first frame. Times are seconds. */
typedef struct {
    double period;
    double started;  /* this frame, by clock_seconds */
    double overhead; /* what recent frames took apart from drawing and waiting */
} Pacer;

/* Returns how far this frame should move things on. */
double pacer_begin(Pacer *pacer, double rate);

double pacer_allowance(const Pacer *pacer);

/* Takes note of what presenting this frame cost. */
void pacer_learn(Pacer *pacer, double overhead);

/* Until the frame's period is over. If swaps are `synchronized` with the monitor, the last moments
 * are left to it, or the two clocks would drift apart and drop frames. */
void pacer_sleep(const Pacer *pacer, bool synchronized);

/* After a pause, so that the next frame does not make up for it. */
void pacer_rest(Pacer *pacer);
