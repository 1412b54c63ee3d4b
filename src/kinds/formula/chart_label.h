/* The numbers on a chart, set in one of the system's fonts. */
#pragma once

#include "kinds/formula/chart_image.h"

/* Opens DejaVu Sans, or else any sans-serif font. Returns NULL if the system has no font. */
FontLibrary *chart_label_font_open(void);

/* Draws ASCII text whose digits are about `height` pixels high, centred vertically on `position`.
 * `anchor` is the fraction of the text's width that lies to the left of it. Without a font, this
 * draws nothing. */
void chart_label_draw(ChartImage *image, FontLibrary *font, const char *text, Vec3 position,
                      double height, double anchor, Brush brush);

/* The width to leave for a number. It is an estimate that does not depend on the font, so a chart
 * has the same layout on every machine. */
double chart_label_nominal_width(const char *text, double height);
