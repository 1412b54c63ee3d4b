/* Finding a solid's surface by rays instead of walkers. They write the same keys. */
#pragma once

#include "escape_layouts.h"
#include "gpu/programs.h"
#include "gpu/resource.h"
#include "kinds/affine/cut/cut.h"
#include "kinds/affine/escape/branches.h"

typedef struct {
    Gpu *gpu;
    const Attractor *attractor;
    Branches branches;
    ARRAY(Rays) jobs;
    Slicer slicer;
    Resource branch_table, job_table, incomplete;
} Caster;

void caster_init(Caster *caster, Gpu *gpu, const Attractor *attractor);
void caster_free(Caster *caster);

/* Queues a ray for each pixel of the leaf's box. The set counts as `thickness` pixels thicker. */
void caster_add(Caster *caster, const Leaf *leaf, const View *view, uint32_t color,
                double thickness);

/* Casts and empties the queue. */
void caster_run(Caster *caster, const View *view, DepthCode code, Resource *keys);

/* How many rays were cut short since this was last asked. */
int caster_shortfall(Caster *caster);

extern const Program ray_programs[];
