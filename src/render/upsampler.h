/* Posters of sets that cannot be cut to a tile: formula maps and inverse iteration.
 *
 * Their walkers roam the whole picture, so each tile would cost as much as all of them. But their
 * strokes widen with the picture, so a large one has no detail as fine as a pixel. It is drawn
 * once, as a negative just large enough to resolve a stroke, and the tiles are interpolated from
 * that. */
#pragma once

#include "render/floats.h"
#include "render/renderer.h"

/* Zero is one with no negative. */
typedef struct {
    Renderer *renderer;   /* borrowed */
    const Method *method; /* the renderer's own, */
    void *state;          /* and its state */
    View view;            /* of the negative */
    Float4 *negative;
} Upsampler;

/* The negative's size over the view's; 1 if the view cannot be enlarged from a smaller one. */
double upsampler_shrink(const Renderer *renderer, const View *view);

/* Takes what the renderer has drawn as the negative. Until the enlarger is closed, the renderer
 * develops the window of its request from that, and must be given no samples. */
void upsampler_open(Upsampler *upsampler, Renderer *renderer);
void upsampler_close(Upsampler *upsampler);
