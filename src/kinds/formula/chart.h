/* A bar chart of a density, with axes, ticks and numbers. */
#pragma once

#include "kinds/formula/sheet.h"

typedef struct {
    double low, high;  /* the range that is shown */
    double first, bin; /* where the bars begin, and the width of each */
    int count;
} Chart;

typedef struct {
    double share; /* of the whole measure */
    Vec3 color;
} Bar;

/* The least of 1, 2 and 5 times a power of ten that is not below the number. */
double chart_round(double number);

/* `background_kind` is BACKGROUND_DARK, BACKGROUND_LIGHT or BACKGROUND_CLEAR. If `font` is NULL,
 * the numbers are left out. */
void chart_draw(const Chart *chart, const Bar *bars, const View *view, int background_kind,
                FontLibrary *font, Sheet *sheet);
