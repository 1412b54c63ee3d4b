/* The system's fonts, rasterised by FreeType on the host. Libraries share
 * no state, so each thread may use its own. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct FontLibrary FontLibrary;

/* Each pattern, such as "sans-serif:bold", names one family; families are numbered in this order.
 * Returns NULL if the system has no scalable font. */
FontLibrary *font_library_new(const char *const *patterns, int count);
void font_library_free(FontLibrary *library);

/* Whether any font of the system has the character. */
bool font_library_has(FontLibrary *library, int family, uint32_t code);

typedef struct {
    int family;
    double size;   /* of the em square, in pixels */
    bool hinted;   /* fit the outline to the rows of pixels, and round the advance */
    double offset; /* moves the outline this fraction of a pixel to the right */
} GlyphStyle;

/* In pixels. */
typedef struct {
    double advance;
    double ascent; /* from the baseline to the top of the outline */
} GlyphMetrics;

typedef struct {
    const unsigned char *coverage; /* a byte a pixel, top row first */
    int width, height, pitch;      /* `pitch` is the number of bytes from one row to the next */
    int left, top;                 /* from the glyph's origin to its first pixel, y up */
    double advance;
} GlyphBitmap;

/* A character that the family lacks comes from another font. Both functions return zeros if the
 * glyph cannot be loaded. A bitmap's coverage lasts until the next call on the library. */
GlyphMetrics glyph_measure(FontLibrary *library, GlyphStyle style, uint32_t code);
GlyphBitmap glyph_rasterize(FontLibrary *library, GlyphStyle style, uint32_t code);
