/* The numbers on a chart, set in one of the system's fonts. */
#pragma once

#include "kinds/formula/chart_image.h"

enum { LABEL_CHARACTERS = 128, LABEL_SUBPIXELS = 4 };

/* A font, and the glyphs of one size that it has stored in one ChartImage. Zero is one that is not
 * open yet. */
typedef struct {
    FontLibrary *library; /* NULL if the system has no font */
    bool opened;
    double height;
    GlyphStyle style;
    struct {
        double advance; /* 0 until it has been measured */
        bool stored[LABEL_SUBPIXELS];
        StoredGlyph glyphs[LABEL_SUBPIXELS];
    } characters[LABEL_CHARACTERS];
} LabelFont;

/* Opens DejaVu Sans, or else any sans-serif font, unless that has been tried already. */
void chart_label_font_open(LabelFont *font);

/* Draws ASCII text whose digits are about `height` pixels high, centred vertically on `position`.
 * `anchor` is the fraction of the text's width that lies to the left of it. Without a font, this
 * draws nothing. */
void chart_label_draw(ChartImage *image, LabelFont *font, const char *text, Vec3 position,
                      double height, double anchor, Brush brush);

/* The width to leave for a number. It is an estimate that does not depend on the font, so a chart
 * has the same layout on every machine. */
double chart_label_nominal_width(const char *text, double height);
