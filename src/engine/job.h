/* One render of a model, to a file of any format or to memory. The program and the library both
 * come through here. */
#pragma once

#include "engine/input.h"
#include "engine/still/still.h"

typedef struct {
    const Input *input;
    StillHost host;
    const char *checkpoint; /* NULL, or the file to resume from and save to */
    StillShard shard;       /* its index and count, for a format that holds shards */
    bool stopped;           /* set if the host cancelled the work, so that the result is partial */
} RenderJob;

typedef struct {
    const char *ending;
    bool (*write)(RenderJob *job, FILE *file, Error *error);
    bool checkpoints; /* its work can be saved and resumed */
    bool shard;       /* it holds a part of a render */
} OutputFormat;

/* The format that the path's ending names; "-" is a PNG. A failure is a usage error. */
const OutputFormat *output_format_find(const char *path, Error *error);

/* Draws what an 8-bit PNG of the job would hold: four bytes a pixel, top row first. The input's
 * settings give the size. */
bool job_draw_pixels(RenderJob *job, unsigned char *rgba, Error *error);
