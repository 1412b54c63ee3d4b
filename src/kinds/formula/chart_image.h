/* Antialiased rectangles and glyphs, drawn on the host into one window of a picture. Positions are
 * in pixels from the bottom left of the whole picture. */
#pragma once

#include "render/font_library.h"
#include "render/view.h"

typedef struct {
    Box window;
    float (*pixels)[4]; /* premultiplied linear RGBA, bottom row first; for free() */
} ChartImage;

typedef struct {
    Vec3 color;
    double opacity;
} Brush;

ChartImage chart_image_new(Box window);

/* The brush's opacity applies at the top, and fades to `bottom_factor` times that at the bottom. */
void chart_image_fill(ChartImage *image, Vec3 low, Vec3 high, Brush brush, double bottom_factor);

void chart_image_add_glyph(ChartImage *image, const GlyphBitmap *glyph, int origin_x, int origin_y,
                           Brush brush);
