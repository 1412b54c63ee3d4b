/* Automatic exposure for densities. */
#pragma once

#include "gpu/readback.h"
#include "layouts.h"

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

/* The exposure of live frames, which follows histograms that are a frame or two old. Zero is a new
 * one. */
typedef struct {
    Exposure exposure;
    Readback readback;
    double log_unit; /* of the histogram that is on its way */
    /* Whoever adds samples raises the first. The others are its values for that histogram, and for
     * the last that was read. */
    uint64_t version, version_pending, version_read;
} ExposureMeter;

/* Asks for this histogram, and adapts to the latest that has come. Only the very first is waited
 * for. */
void exposure_meter_update(ExposureMeter *meter, Gpu *gpu, Resource *histogram, double log_unit,
                           double steadiness);
