/* Posters by methods whose samples land all over the picture, so that each tile would cost as much
 * as all of them.
 *
 * Their strokes widen with the picture, so a large one has no detail as fine as a pixel. It is
 * drawn once, as a source image just large enough to resolve a stroke, and the tiles are
 * interpolated from that. */
#pragma once

#include "render/renderer.h"

/* Zero is one with no source image. */
typedef struct {
    View view; /* of the source image */
    Float4 *source;
    Resource tile;
} Upsampler;

/* The source image's size over the view's; 1 if the view cannot be upsampled from a smaller one. */
double upsampler_shrink(const Renderer *renderer, const View *view);

/* Takes what the renderer has drawn as the source image, and leaves its bloom in the renderer. */
void upsampler_open(Upsampler *upsampler, Renderer *renderer);
void upsampler_close(Upsampler *upsampler);

/* Returns the window of a larger view in linear light. It lasts until the next call. */
Resource *upsampler_resolve(Upsampler *upsampler, Gpu *gpu, const View *view);
