/* Draws takes of an iterate as keys. The host cuts it, in doubles, into whole figures and small
 * pieces; the device stamps those. The first take goes front to back in batches, each leaving out
 * what the earlier ones hide, and later takes repeat its stamps. */
#pragma once

#include "gpu/programs.h"
#include "kinds/affine/hutchinson/stencils.h"
#include "render/depth_keys.h"

typedef enum { STAMPS_FIGURES, STAMPS_VAST, STAMPS_MARKS, STAMPS_COUNT } StampKind;

typedef ARRAY(Stamp) Stamps;

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    DepthCode code;
    Resource keys;
    KeyColors colors;
    Resource color_table;
    bool crowded, shortened; /* pieces were left out; the zoom was cut short */

    bool listed;
    Stamps stamps[STAMPS_COUNT];
    int drawn[STAMPS_COUNT]; /* of those, in this take */
    Stencils stencils;
    Occlusion occlusion;
    Resource mask, stamp_table, cell_depths;
} Stamper;

void stamper_open(Stamper *stamper, const RenderContext *context);
void stamper_close(Stamper *stamper);

void stamper_begin(Stamper *stamper, const RenderRequest *request);

/* Replaces the keys by those of the request's view with this jitter and lens. False if no piece is
 * in view. */
bool stamper_take(Stamper *stamper, const View *take);

extern const Program stamp_programs[];
