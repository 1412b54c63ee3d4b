/* Reads the figure in a PNG. */
#pragma once

#include "model/mask.h"

enum { PNG_MASK_MAX_PIXELS = 1 << 25 };

/* Where a mask lies in its picture, in widths of the picture and from its middle. */
typedef struct {
    double left, bottom, pixel;
} MaskPlace;

/* The figure is what is opaque, if any pixel is more than half transparent; otherwise it is what
 * differs in brightness from the border. It is cropped to its box, and shrunk by a whole factor to
 * at most `side` pixels each way. The pixels live in the arena. `place` may be NULL. */
bool png_read_mask(const char *path, int side, Mask *mask, MaskPlace *place, Arena *arena,
                   Error *error);
