/* Smooths a noisy quantity over time. It is sampled at evenly spaced times, called ticks, and the
 * samples are weighted by a cubic B-spline. */
#pragma once

#include "base/vector.h"

#include <stdint.h>

enum { TICKS_PER_SECOND = 3, SMOOTHING_TAPS = 4 };

/* The ticks that contribute to one time, in order, and their weights. Tick 0 is used in place of
 * any earlier one. */
typedef struct {
    int64_t ticks[SMOOTHING_TAPS];
    double weights[SMOOTHING_TAPS];
} SmoothingWindow;

static inline double tick_time(int64_t tick) {
    return (double)tick / TICKS_PER_SECOND;
}

/* The weights sum to 1 and are never negative. So the result stays within the range of the samples,
 * and a missing sample can be left out if the other weights are renormalized. */
static inline SmoothingWindow smoothing_window_at(double time) {
    SmoothingWindow smoothing;
    double place = double_max(time, 0) * TICKS_PER_SECOND;
    for (int i = 0; i < SMOOTHING_TAPS; i++) {
        double tick = floor(place) - 1 + i, distance = fabs(place - tick);
        smoothing.ticks[i] = (int64_t)double_max(tick, 0);
        smoothing.weights[i] = (pow(2 - distance, 3) - 4 * pow(double_max(1 - distance, 0), 3)) / 6;
    }
    return smoothing;
}
