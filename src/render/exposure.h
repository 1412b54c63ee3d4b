/* Automatic exposure for densities. */
#pragma once

#include "layouts.h"

#include <stdbool.h>

/* Logarithms of the median density of the lit pixels, and of nearly the highest. */
typedef struct {
    double middle, high;
    bool known;
} Exposure;

/* Moves the exposure toward that of a histogram, whose density 1 is e^log_unit, keeping the part
 * `steadiness` of what it was. */
void exposure_adapt(Exposure *exposure, const uint32_t histogram[HISTOGRAM_BINS], double log_unit,
                    double steadiness);

/* Moves to the `wanted` exposure, but by at most two stops, so that the picture stays readable. */
void exposure_follow(Exposure *exposure, const Exposure *wanted);

/* The tone curve for densities in the same unit, brightened by `gain`. */
TonePass exposure_curve(const Exposure *exposure, double log_unit, double gain);
