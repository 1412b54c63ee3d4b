/* Finds a solid's surface by casting rays. They write the same depth keys as walkers do. */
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
    ARRAY(RayJob) jobs;
    ARRAY(uint32_t) group_jobs; /* for each group of rays, the number of its job */
    int group_count;            /* in the tables on the device */
    Slicer slicer;
    Resource branch_table, job_table, group_table, incomplete;
} RayCaster;

void ray_caster_init(RayCaster *caster, Gpu *gpu, const Attractor *attractor);
void ray_caster_free(RayCaster *caster);

/* Queues a ray for each pixel of the leaf's box. The set counts as `thickness` pixels thicker. */
void ray_caster_add(RayCaster *caster, const Leaf *leaf, const View *view, uint32_t color,
                    double thickness);

/* Sends the queue to the device in place of the last one, and empties it. */
void ray_caster_upload(RayCaster *caster);

/* Casts the rays that were last uploaded, with the picture moved by a further `shift` pixels. */
void ray_caster_run(RayCaster *caster, const View *view, const double shift[2], DepthCode code,
                    Resource *keys);

/* How many rays were cut short since this was last asked. */
int ray_caster_incomplete_rays(RayCaster *caster);

extern const Program ray_programs[];
