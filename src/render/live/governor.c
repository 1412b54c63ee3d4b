#include "render/live/governor.h"

#include "base/vector.h"

enum { COARSEST_STEP = 12 };

static const double STEP_SCALE = 0.87;
static const double HYSTERESIS = 1.25; /* a finer step must be this easily afforded */

/* The part of a frame's time that is planned. The rest is for what the estimates miss, and grows
 * until only one frame in LATE_STEP / EARLY_STEP is late. */
static const double MIN_FILL = 0.7, FIRST_FILL = 0.85, MAX_FILL = 0.9;
static const double LATE_STEP = 0.05, EARLY_STEP = 0.0005;

Governor governor_make(void) {
    return (Governor){.host = 0.002, .sample = 5e-9, .pixel = 5e-8, .fill = FIRST_FILL};
}

static double affordable_samples(const Governor *governor, double seconds, double pixels) {
    /* A host that is too slow by itself must not starve the picture. */
    double device = governor->fill * seconds - double_min(governor->host, 0.6 * seconds);
    return (device - governor->pixel * pixels) / governor->sample;
}

static double step_pixels(int step, double pixels) {
    return pixels * pow(STEP_SCALE, 2 * step);
}

FramePlan governor_plan(Governor *governor, double seconds, double pixels, double min_spp,
                        double max_spp) {
    int step = 0;
    for (; step < COARSEST_STEP; step++) {
        double drawn = step_pixels(step, pixels);
        double wanted = min_spp * drawn * (step < governor->step ? HYSTERESIS : 1);
        if (affordable_samples(governor, seconds, drawn) >= wanted)
            break;
    }
    governor->step = step;
    governor->allowed = seconds;
    double drawn = step_pixels(step, pixels);
    return (FramePlan){pow(STEP_SCALE, step), clamp(affordable_samples(governor, seconds, drawn),
                                                    min_spp * drawn, max_spp * drawn)};
}

double governor_resting_samples(const Governor *governor, double seconds, double pixels) {
    /* However costly showing the picture is, as long again goes into improving it. */
    return double_max(affordable_samples(governor, seconds, pixels),
                      double_max(governor->pixel * pixels, 0.3 * seconds) / governor->sample);
}

/* The estimate follows rising costs faster than falling ones, but one stray frame counts for
 * little. */
static void estimate_update(double *estimate, double measured, bool settled) {
    measured = clamp(measured, 1e-14, (settled ? 2 : 20) * *estimate);
    *estimate += (!settled ? 0.8 : measured > *estimate ? 0.5 : 0.15) * (measured - *estimate);
}

void governor_learn(Governor *governor, const FrameTiming *timing) {
    if (governor->warm) {
        bool settled = governor->frames++ >= 4;
        bool late = timing->host_seconds + timing->sample_seconds + timing->pixel_seconds >
                    governor->allowed;
        if (settled)
            governor->fill =
                clamp(governor->fill + (late ? -LATE_STEP : EARLY_STEP), MIN_FILL, MAX_FILL);
        estimate_update(&governor->host, double_max(timing->host_seconds, 1e-4), settled);
        estimate_update(&governor->pixel, timing->pixel_seconds / timing->pixels, settled);
        if (timing->samples > 0)
            estimate_update(&governor->sample, timing->sample_seconds / timing->samples, settled);
    }
    governor->warm = true;
}
