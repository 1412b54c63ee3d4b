/* What the host shares with the shader that draws a histogram's chart; see layouts.h. */
#ifndef FROND_FORMULA_CHART_LAYOUTS_H
#define FROND_FORMULA_CHART_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

/* The window is cut into square tiles this wide, and each lists the shapes that touch it. */
#define CHART_TILE 32

#define CHART_RECTANGLE 0
#define CHART_GLYPH 1
#define CHART_BAR 2

LAYOUT(ChartShape) {
    Float4 box;   /* left, bottom, right and top, in the picture's pixels; a bar's at full height */
    Float4 brush; /* colour and opacity */
    int kind;
    int index;        /* of a glyph's first byte of coverage, or of a bar's bin */
    float full_share; /* of the measure, at which a bar has its full height */
    float cap;        /* the thickness of the solid line on top of a bar */
};

LAYOUT(ChartPass) {
    Int4 window; /* x, y, width, height */
    int tiles_across;
    int colors_from_sums; /* bars take the mean colour of their samples, and not their brush's */
    float offered;        /* the mass of all the walkers, plotted or not */
};

#endif
