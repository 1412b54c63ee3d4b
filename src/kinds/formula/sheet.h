/* Antialiased rectangles and glyphs, drawn on the host into one window of a picture. Positions are
 * in pixels from the bottom left of the whole picture. */
#pragma once

#include "render/font_library.h"
#include "render/view.h"

typedef struct {
    Box window;
    float (*pixels)[4]; /* premultiplied linear RGBA, bottom row first; for free() */
} Sheet;

typedef struct {
    Vec3 color;
    double opacity;
} Ink;

Sheet sheet_new(Box window);

/* The brush's opacity applies at the top, and fades to `bottom_factor` times that at the bottom. */
void sheet_fill(Sheet *sheet, Vec3 low, Vec3 high, Ink ink, double bottom_factor);

void sheet_stencil(Sheet *sheet, const GlyphBitmap *glyph, int origin_x, int origin_y, Ink ink);
