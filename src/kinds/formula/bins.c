#include "kinds/formula/bins.h"

#include "analysis/pilot_run.h"
#include "kinds/formula/kind.h"

void bins_free(HistogramBins *bins) {
    readback_free(&bins->low);
    readback_free(&bins->high);
    readback_free(&bins->counters);
}

static void bins_poll(HistogramBins *bins, Gpu *gpu) {
    uint32_t low[MAX_BINS][2], high[MAX_BINS][4], counters[COUNTER_COUNT][2];
    /* The counters were copied last, so the sums are there if they are. */
    if (!readback_take(gpu, &bins->counters, counters) || !readback_take(gpu, &bins->low, low) ||
        !readback_take(gpu, &bins->high, high))
        return;
    bins->chart = bins->pending_chart;
    bins->version_read = bins->version_pending;
    double plotted = bins->pending_offered - counters[COUNTER_UNPLOTTED][0] -
                     0x1p32 * counters[COUNTER_UNPLOTTED][1];
    for (int i = 0; i < bins->chart.count; i++) {
        double sums[4];
        sums_unpack(low[i], high[i], sums);
        bins->bars[i] =
            (ChartBar){sums[3] / double_max(plotted, 1),
                       vec_scale(vec(sums[0], sums[1], sums[2]), 1 / double_max(sums[3], 1))};
    }
}

bool bins_update(HistogramBins *bins, FormulaWalkers *walkers, const Chart *chart) {
    Gpu *gpu = walkers->context.gpu;
    bins_poll(bins, gpu);
    if (bins->version_read != bins->version && !readback_is_pending(&bins->counters)) {
        size_t bytes = sizeof(Uint4) * (size_t)chart->count;
        readback_start(gpu, &bins->low, &walkers->sums.low, bytes / 2);
        readback_start(gpu, &bins->high, &walkers->sums.high, bytes);
        readback_start(gpu, &bins->counters, &walkers->counters,
                       sizeof(uint32_t[COUNTER_COUNT][2]));
        bins->pending_chart = *chart;
        bins->pending_offered = walkers->offered;
        bins->version_pending = bins->version;
        bins_poll(bins, gpu);
    }
    return bins->version_read == bins->version;
}

/* The bin that holds a value, or -1. */
static int bin_find(const Chart *chart, double value) {
    double place = (value - chart->first) / chart->bin;
    return place >= 0 && place < chart->count ? (int)place : -1;
}

void bins_to_bars(const HistogramBins *bins, const FormulaWalkers *walkers, const Chart *chart,
                  ChartBar *bars) {
    const Scene *scene = walkers->context.scene;
    for (int i = 0; i < chart->count; i++) {
        bars[i] = (ChartBar){0, palette_at(&scene->look.palette, (i + 0.5) / chart->count)};
        int source =
            bins->version_read ? bin_find(&bins->chart, chart->first + (i + 0.5) * chart->bin) : -1;
        if (source < 0)
            continue;
        bars[i].share = bins->bars[source].share * (chart->bin / bins->chart.bin);
        if (walkers->variant.tinting == TINT_COLOR)
            bars[i].color = bins->bars[source].color;
    }
    const PilotRun *pilot_run = scene_pilot_run(scene);
    for (int i = 0; i < pilot_run->point_count && !bins->version_read; i++) {
        int bin = bin_find(chart, pilot_run->points[i].x);
        if (bin >= 0)
            bars[bin].share += 1.0 / pilot_run->point_count;
    }
}
