/* The host's copy of a histogram's bins. In a live frame on a GPU it is a frame or two old. */
#pragma once

#include "gpu/readback.h"
#include "kinds/formula/chart.h"

enum { MAX_BARS = 240, MAX_BINS = MAX_BARS + 2 };

/* Zero is one that has read nothing. */
typedef struct {
    Readback low, high, counters;
    Chart chart, pending_chart; /* of the bins that were read, and of those on their way */
    double pending_offered;     /* the walkers' mass, when they were asked for */
    /* Whoever changes the sums raises the first. The others are its values for the same two. */
    uint64_t version, version_read, version_pending;
    ChartBar bars[MAX_BINS];
} HistogramBins;

void bins_free(HistogramBins *bins);

/* Takes what has arrived, and asks for the walkers' sums, whose bins `chart` describes. Returns
 * whether the copy is up to date. Outside a live frame it waits until it is. */
bool bins_update(HistogramBins *bins, FormulaWalkers *walkers, const Chart *chart);

/* The bars of `chart`, from the latest copy or, before the first, from the pilot run. */
void bins_to_bars(const HistogramBins *bins, const FormulaWalkers *walkers, const Chart *chart,
                  ChartBar *bars);
