#include "app/viewer/pacer.h"

#include "base/vector.h"
#include "platform/clock.h"

static const double MAX_STEP = 0.25; /* a stall must not throw the camera far */
static const double MARGIN = 0.05;   /* of the period, for jitter */
static const double MIN_SHARE = 0.4; /* of the period, however slow presenting is */
static const double MONITOR_SLACK = 1e-3;

double pacer_begin(Pacer *pacer, double rate) {
    double now = clock_seconds();
    pacer->period = 1 / rate;
    double step = pacer->started > 0 ? now - pacer->started : pacer->period;
    pacer->started = now;
    return double_min(step, MAX_STEP);
}

double pacer_allowance(const Pacer *pacer) {
    return double_max((1 - MARGIN) * pacer->period - pacer->overhead, MIN_SHARE * pacer->period);
}

void pacer_learn(Pacer *pacer, double overhead) {
    pacer->overhead += 0.25 * (double_min(overhead, pacer->period) - pacer->overhead);
}

void pacer_sleep(const Pacer *pacer, bool synchronized) {
    clock_sleep_until(pacer->started + pacer->period - (synchronized ? MONITOR_SLACK : 0));
}

void pacer_rest(Pacer *pacer) {
    pacer->started = 0;
}
