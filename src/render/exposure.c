#include "render/exposure.h"

#include "base/vector.h"

static const double HIGH_RANK = 0.99;
static const double KNEE = 0.5;          /* of the median: below it the curve is about linear */
static const double MAX_LOG_RANGE = 7.5; /* of high over middle; brighter highlights clip */
static const double MAX_LOG_SHIFT = 1.4; /* two stops, as a logarithm */

static double histogram_quantile(const uint32_t *histogram, double total, double rank) {
    double wanted = rank * total;
    int bin = 0;
    for (; bin < HISTOGRAM_BINS - 1 && wanted > histogram[bin]; bin++)
        wanted -= histogram[bin];
    double position = (bin + wanted / double_max(histogram[bin], 1)) / HISTOGRAM_BINS;
    return (position - 0.5) * HISTOGRAM_OCTAVES * log(2);
}

void exposure_adapt(Exposure *exposure, const uint32_t histogram[HISTOGRAM_BINS], double log_unit,
                    double steadiness) {
    double total = 0;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++)
        total += histogram[bin];
    if (total == 0 && exposure->known)
        return;
    double middle = log_unit + (total > 0 ? histogram_quantile(histogram, total, 0.5) : 0);
    double high = log_unit + (total > 0 ? histogram_quantile(histogram, total, HIGH_RANK) : 0);
    high = double_min(high, middle + MAX_LOG_RANGE);
    double keep = exposure->known ? steadiness : 0;
    *exposure = (Exposure){middle + keep * (exposure->middle - middle),
                           high + keep * (exposure->high - high), total > 0};
}

void exposure_follow(Exposure *exposure, const Exposure *wanted) {
    if (wanted->known && exposure->known) {
        double shift = clamp(wanted->middle - exposure->middle, -MAX_LOG_SHIFT, MAX_LOG_SHIFT);
        exposure->middle += shift;
        exposure->high = exposure->middle + wanted->high - wanted->middle;
    } else if (wanted->known) {
        *exposure = *wanted;
    }
}

TonePass exposure_curve(const Exposure *exposure, double log_unit, double gain) {
    double per_density = exp(clamp(log_unit - exposure->middle, -60, 60)) / KNEE;
    double white = log1p(exp(exposure->high - exposure->middle) / KNEE);
    return (TonePass){.gain = (float)(gain * per_density), .normaliser = (float)(1 / white)};
}

static void meter_poll(ExposureMeter *meter, Gpu *gpu, double steadiness) {
    uint32_t histogram[HISTOGRAM_BINS];
    if (!readback_take(gpu, &meter->readback, histogram))
        return;
    /* It stands for all the frames since the last one. */
    double frames = (double)(meter->version_pending - meter->version_read);
    exposure_adapt(&meter->exposure, histogram, meter->log_unit, pow(steadiness, frames));
    meter->version_read = meter->version_pending;
}

void exposure_meter_update(ExposureMeter *meter, Gpu *gpu, Resource *histogram, double log_unit,
                           double steadiness) {
    if (meter->version_read == 0) {
        uint32_t counts[HISTOGRAM_BINS] = {0};
        buffer_read(gpu, histogram, counts, sizeof counts);
        exposure_adapt(&meter->exposure, counts, log_unit, 0);
        meter->version_read = meter->version;
    }
    meter_poll(meter, gpu, steadiness);
    if (readback_is_pending(&meter->readback) || meter->version_read == meter->version)
        return;
    readback_start(gpu, &meter->readback, histogram, sizeof(uint32_t[HISTOGRAM_BINS]));
    meter->log_unit = log_unit;
    meter->version_pending = meter->version;
    meter_poll(meter, gpu, steadiness);
}
