/* Pictures too large for one window, drawn in tiles.
 *
 * Each tile is cut for itself, with a margin for what looks at neighbouring pixels. What must be
 * common to all comes from a small preview of the whole: the bloom, the depths that long-range
 * shadows and ambient occlusion sample, and each tile's share of the samples. The exposure comes
 * from probes at full resolution, since a fractal's density depends on the size of the pixels. */
#pragma once

#include "render/upsampler.h"

typedef struct {
    Renderer *renderer; /* borrowed */
    RenderRequest whole;
    int tile_width, tile_height;
    int width, height; /* of the preview */
    float *weights;    /* how much each of its pixels is worth sampling; NULL if all are alike */
    double total;
    Resource depth;
    /* If it is `upsampled`, no tile is drawn. Draw `source` instead, and open the upsampler on it.
     */
    bool upsampled;
    RenderRequest source;
    Upsampler upsampler;
} Poster;

/* `side` is the most pixels that a tile may have each way; with 0, a picture that fits the device
 * is one tile. A request with a steadiness of 1 keeps the renderer's exposure. */
void poster_open(Poster *poster, Renderer *renderer, const RenderRequest *whole, int side);
void poster_close(Poster *poster);

/* The request that draws this part of the picture. Its window includes the margin. */
RenderRequest poster_tile(const Poster *poster, Box part);
