/* Rasterizes sample passes of an iterate into depth keys. The host splits the iterate, in doubles,
 * into single figures and small pieces, and the device draws each as a job. The first sample pass
 * goes front to back in batches, each of which omits what the earlier ones hide. Later passes
 * repeat its jobs.
 *
 * A live frame on a GPU cannot wait for a batch. In perspective it omits what an earlier frame's
 * depths hide, and in a flat view it omits nothing. */
#pragma once

#include "gpu/programs.h"
#include "kinds/affine/hutchinson/late_depths.h"
#include "kinds/affine/hutchinson/prototypes.h"
#include "render/depth_keys.h"

typedef enum { RASTER_FIGURE, RASTER_PRECISE, RASTER_INSTANCED, RASTER_KINDS } RasterJobKind;

typedef ARRAY(RasterJob) RasterJobs;

/* How far a request has come with reading its own depths late. */
typedef enum { DEPTHS_UNASKED, DEPTHS_PENDING, DEPTHS_EXACT } DepthsState;

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    DepthCode code;
    Resource keys;
    KeyColors colors;
    Resource color_table;
    bool pruned, zoom_limited; /* pieces were left out; the zoom was limited */

    bool jobs_built;
    RasterJobs jobs[RASTER_KINDS];
    int drawn[RASTER_KINDS]; /* how many of those this sample pass has drawn */
    PrototypeCache prototypes;
    Occlusion occlusion;
    Resource mask, job_tables[RASTER_KINDS], cell_depths;

    bool live_on_gpu;
    LateDepths late_depths;
    DepthsState depths_state;
} Rasterizer;

void rasterizer_open(Rasterizer *rasterizer, const RenderContext *context);
void rasterizer_close(Rasterizer *rasterizer);

void rasterizer_begin(Rasterizer *rasterizer, const RenderRequest *request);

/* Whether rasterizer_draw would now give a true sample pass. A resting live frame in perspective
 * first draws a provisional one, which this leaves in the keys, and is ready once the depths of
 * that have been read back. */
bool rasterizer_prepare(Rasterizer *rasterizer);

/* Draws one sample pass, replacing the keys. `view` is the request's view with that pass's jitter
 * and lens point. Returns false if no piece is in view. */
bool rasterizer_draw(Rasterizer *rasterizer, const View *view);

extern const Program raster_programs[];
