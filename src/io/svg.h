/* SVG drawings fit for a pen plotter: strokes that meet are joined into one line, and none is
 * drawn off the page. Points are in pixels from the bottom left, and z is ignored. */
#pragma once

#include "base/vector.h"

#include <stdio.h>

typedef enum { SVG_NOTHING, SVG_LINES, SVG_FILL } SvgPath;

typedef struct {
    FILE *file;
    int width, height, decimals;
    SvgPath path; /* that is open, */
    char color[8];
    double pen_width;
    int points;
    Vec3 pen; /* and where it has got to */
} Svg;

/* `background` is NULL for none. Coordinates get so many decimals. */
Svg svg_begin(FILE *file, int width, int height, int decimals, const char *title,
              const Vec3 *background);
/* Equal ends make a dot. */
void svg_stroke(Svg *svg, Vec3 from, Vec3 to, double width, Vec3 color);
void svg_triangle(Svg *svg, const Vec3 corners[3], Vec3 color);
void svg_end(Svg *svg);
