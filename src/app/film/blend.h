/* Steadies a noisy quantity: it is read on evenly spaced beats, and blended between them. */
#pragma once

#include "base/vector.h"

#include <stdint.h>

enum { BEATS_A_SECOND = 3, BLEND_SPAN = 4 };

/* The beats that bear on one time, in order. The first beat, 0, stands for all before it. */
typedef struct {
    int64_t beats[BLEND_SPAN];
    double weights[BLEND_SPAN];
} Blend;

static inline double beat_time(int64_t beat) {
    return (double)beat / BEATS_A_SECOND;
}

/* The cubic B-spline has no corners. Its weights sum to 1 and are never negative, so a blend stays
 * among its readings, and can do without any of them. */
static inline Blend blend_at(double time) {
    Blend blend;
    double place = double_max(time, 0) * BEATS_A_SECOND;
    for (int i = 0; i < BLEND_SPAN; i++) {
        double beat = floor(place) - 1 + i, distance = fabs(place - beat);
        blend.beats[i] = (int64_t)double_max(beat, 0);
        blend.weights[i] = (pow(2 - distance, 3) - 4 * pow(double_max(1 - distance, 0), 3)) / 6;
    }
    return blend;
}
