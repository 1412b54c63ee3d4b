/* Glyphs from the system's fonts, cached in one atlas texture. */
#pragma once

#include "gpu/resource.h"

typedef enum { FACE_PLAIN, FACE_BOLD, FACE_MONO, FACE_COUNT } Face;

typedef struct {
    int x, y, width, height; /* in the atlas */
    int left, top;           /* from the glyph's origin to its first pixel, y up */
    double advance;
} Glyph;

typedef struct Font Font;

/* NULL if the system has no font. */
Font *font_new(void);
void font_free(Font *font);

/* `size` is the height of an em in pixels. A character that the face lacks comes from another font.
 * If the atlas is full the glyph is blank until the next frame. */
Glyph font_glyph(Font *font, Face face, int size, uint32_t code);

/* Call between frames. Glyphs from before it may no longer be in the atlas. */
void font_tidy(Font *font);

/* One byte a pixel, top row first. */
Resource *font_atlas(Font *font, Gpu *gpu);
