/* A list of rectangles, glyphs and bars, which the device draws into one window of a picture.
 * Positions are in pixels from the bottom left of the whole picture. */
#pragma once

#include "formula_chart_layouts.h"
#include "kinds/formula/walkers.h"
#include "render/font_library.h"

/* Zero is an empty one. */
typedef struct {
    Box window;
    ARRAY(ChartShape) shapes;
    ARRAY(unsigned char) coverage; /* of the stored glyphs */
    bool coverage_changed;
    Resource shape_buffer, tile_buffer, coverage_buffer;
} ChartImage;

typedef struct {
    Vec3 color;
    double opacity;
} Brush;

/* A glyph whose coverage the image holds. The measures are those of GlyphBitmap. */
typedef struct {
    int first, width, height, left, top;
} StoredGlyph;

void chart_image_free(ChartImage *image);

/* Empties the list. Stored glyphs are kept. */
void chart_image_begin(ChartImage *image, Box window);

void chart_image_fill(ChartImage *image, Vec3 low, Vec3 high, Brush brush);

/* The bar reaches `high` when its bin holds `full_share` of the measure. It fades toward the
 * bottom, and has a solid line `cap` pixels thick on top. */
void chart_image_add_bar(ChartImage *image, Vec3 low, Vec3 high, Vec3 color, int bin,
                         double full_share, double cap);

StoredGlyph chart_image_store_glyph(ChartImage *image, const GlyphBitmap *bitmap);
void chart_image_forget_glyphs(ChartImage *image);
void chart_image_add_glyph(ChartImage *image, const StoredGlyph *glyph, int origin_x, int origin_y,
                           Brush brush);

/* Writes premultiplied linear RGBA. The bins are the pixels of the walkers' sums. */
void chart_image_render(ChartImage *image, FormulaWalkers *walkers, Resource *picture);

extern const Program chart_programs[];
