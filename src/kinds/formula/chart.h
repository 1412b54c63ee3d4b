/* A bar chart of a density, with axes, ticks and numbers. */
#pragma once

#include "kinds/formula/chart_label.h"

typedef struct {
    double low, high;  /* the range that is shown */
    double first, bin; /* where the bars begin, and the width of each */
    int count;
} Chart;

typedef struct {
    double share; /* of the whole measure */
    Vec3 color;
} ChartBar;

/* Rounds up to a "nice number": 1, 2 or 5 times a power of ten. */
double nice_number_ceil(double number);

/* `background_kind` is BACKGROUND_DARK, BACKGROUND_LIGHT or BACKGROUND_CLEAR. The bars set the
 * scale and the labels; the heights that are drawn come from the device. */
void chart_draw(const Chart *chart, const ChartBar *bars, const View *view, int background_kind,
                LabelFont *font, ChartImage *image);
