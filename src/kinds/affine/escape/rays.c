#include "kinds/affine/escape/rays.h"

#include "gpu/pass.h"
#include "render/floats.h"

const Program ray_programs[] = {
    {"rays", "escape_layouts.h keys.glsl ray_node.glsl descent.glsl rays.comp"}, {0}};

enum { FIRST_SLICE_GROUPS = 1024 };

static Float4 state_extents(const Attractor *attractor, int state) {
    return float4_make(attractor->bounds[state].half, attractor->bounds[state].radius);
}

void ray_caster_init(RayCaster *caster, Gpu *gpu, const Attractor *attractor) {
    *caster =
        (RayCaster){gpu, attractor, branches_make(attractor), .slicer.amount = FIRST_SLICE_GROUPS};
    const Branches *branches = &caster->branches;
    Branch *table = NEW(Branch, branches->edges.count);
    for (int i = 0; i < branches->edges.count; i++) {
        const EscapeEdge *branch = &branches->edges.items[i];
        table[i] = (Branch){.first = branches->first[branch->state],
                            .count = branches_count(branches, branch->state),
                            .extents = state_extents(attractor, branch->state)};
        rows_store(table[i].rows, &branch->map);
    }
    buffer_upload(gpu, &caster->branch_table, GL_RGBA32UI, table,
                  sizeof *table * (size_t)branches->edges.count);
    free(table);
    buffer_upload(gpu, &caster->incomplete, GL_NONE, &(uint32_t){0}, sizeof(uint32_t));
}

void ray_caster_free(RayCaster *caster) {
    branches_free(&caster->branches);
    ARRAY_FREE(caster->jobs);
    ARRAY_FREE(caster->group_jobs);
    resource_free(&caster->group_table);
    resource_free(&caster->branch_table);
    resource_free(&caster->job_table);
    resource_free(&caster->incomplete);
}

void ray_caster_add(RayCaster *caster, const Leaf *leaf, const View *view, uint32_t color,
                    double thickness) {
    const Box *box = &leaf->footprint.box;
    int state = leaf->piece.state;
    RayJob job = {.box = {box->x, box->y, box->width, box->height},
                  .extents = state_extents(caster->attractor, state),
                  .first = caster->branches.first[state],
                  .count = branches_count(&caster->branches, state),
                  .first_group = caster->group_jobs.count,
                  .color = color,
                  .thickness = (float)thickness};
    Affine map = leaf_to_pixels(leaf, view);
    rows_store(job.rows, &map);
    int end = job.first_group + int_ceil_divide(box->width * box->height, RAY_GROUP);
    ARRAY_RESERVE(caster->group_jobs, end);
    uint32_t number = (uint32_t)caster->jobs.count;
    for (int group = job.first_group; group < end; group++)
        caster->group_jobs.items[group] = number;
    caster->group_jobs.count = end;
    ARRAY_PUSH(caster->jobs, job);
}

void ray_caster_upload(RayCaster *caster) {
    caster->group_count = caster->group_jobs.count;
    buffer_upload(caster->gpu, &caster->job_table, GL_RGBA32UI, caster->jobs.items,
                  sizeof(RayJob) * (size_t)caster->jobs.count);
    buffer_upload(caster->gpu, &caster->group_table, GL_R32UI, caster->group_jobs.items,
                  sizeof(uint32_t) * (size_t)caster->group_count);
    caster->jobs.count = caster->group_jobs.count = 0;
}

void ray_caster_run(RayCaster *caster, const View *view, const double shift[2], DepthCode code,
                    Resource *keys) {
    RayPass rays = {.code = code,
                    .width = view->window.width,
                    .max_branches = caster->branches.max_branches,
                    .near = (float)double_max(1.001 * view->near, view->clip),
                    .pixel = (float)(1 / view->scale),
                    .end = (float)(0.5 / view->upsampling),
                    .sample_x = (float)(0.5 - shift[0]),
                    .sample_y = (float)(0.5 - shift[1])};
    Pass pass = {ray_programs, PASS_PARAMETERS(rays),
                 .textures = {&caster->branch_table, &caster->job_table, &caster->group_table},
                 .storage = {keys, &caster->incomplete}};
    pass_slice(caster->gpu, &pass, &rays.first_group, caster->group_count, &caster->slicer);
}

int ray_caster_incomplete_rays(RayCaster *caster) {
    uint32_t count = 0;
    buffer_read(caster->gpu, &caster->incomplete, &count, sizeof count);
    buffer_fill(caster->gpu, &caster->incomplete, sizeof count, 0);
    return (int)double_min(count, INT32_MAX);
}
