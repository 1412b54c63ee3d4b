#include "app/viewer/pacer.h"

#include "base/vector.h"

static const double MAX_STEP = 0.25; /* a stall must not throw the camera far */
static const double MARGIN = 0.05;   /* of the period, for jitter */
static const double MIN_SHARE = 0.4; /* of the period, however slow presenting is */
/* With vsync the last moments of a period are left to the monitor, or its clock and the host's
 * would drift apart and drop frames. */
static const double MONITOR_SLACK = 1e-3;
/* A sleep ends a little late. Up to this much is taken out of the next period. */
static const double MAX_OVERSLEEP = 1e-3;

double pacer_begin(Pacer *pacer, double now, double rate) {
    pacer->period = 1 / rate;
    double step = pacer->started > 0 ? now - pacer->started : pacer->period;
    double late = now - pacer->due;
    double early = pacer->mode == SWAP_VSYNC          ? MONITOR_SLACK
                   : late > 0 && late < MAX_OVERSLEEP ? late
                                                      : 0;
    pacer->started = now;
    pacer->due = now + pacer->period - early;
    return double_min(step, MAX_STEP);
}

double pacer_allowance(const Pacer *pacer) {
    return double_max((1 - MARGIN) * pacer->period - pacer->overhead, MIN_SHARE * pacer->period);
}

/* On a GPU, presenting only queues a few commands, and the rest of its time is a wait for the
 * monitor or the device. Drivers differ in which call waits, so none of that time is overhead. */
void pacer_learn(Pacer *pacer, double preparing, double presenting) {
    double overhead = preparing + (pacer->mode == SWAP_COPY ? presenting : 0);
    pacer->overhead += 0.25 * (double_min(overhead, pacer->period) - pacer->overhead);
}

void pacer_rest(Pacer *pacer) {
    pacer->started = 0;
}
