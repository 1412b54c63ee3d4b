#include "kinds/affine/hutchinson/rasterizer.h"

#include "gpu/pass.h"
#include "kinds/affine/color.h"
#include "kinds/affine/hutchinson/recenter.h"
#include "kinds/affine/scene.h"
#include "render/floats.h"

#include <limits.h>

#define RASTER_FILES "hutchinson_layouts.h keys.glsl hutchinson_raster.comp"
enum {
    PROGRAM_FIGURES,
    PROGRAM_FIGURES_3D,
    PROGRAM_PRECISE,
    PROGRAM_PRECISE_3D,
    PROGRAM_INSTANCED,
    PROGRAM_INSTANCED_3D
};
const Program raster_programs[] = {
    [PROGRAM_FIGURES] = {"raster-figures", RASTER_FILES},
    [PROGRAM_FIGURES_3D] = {"raster-figures-3d", RASTER_FILES, "PERSPECTIVE"},
    [PROGRAM_PRECISE] = {"raster-precise", RASTER_FILES, "PRECISE"},
    [PROGRAM_PRECISE_3D] = {"raster-precise-3d", RASTER_FILES, "PRECISE PERSPECTIVE"},
    [PROGRAM_INSTANCED] = {"raster-instanced", RASTER_FILES, "INSTANCED"},
    [PROGRAM_INSTANCED_3D] = {"raster-instanced-3d", RASTER_FILES, "INSTANCED PERSPECTIVE"},
    {0}};

enum {
    TILE = 64,                /* a figure's jobs are at most this many pixels wide */
    FIGURES_PER_JOB = 512,    /* this and TILE keep a shader's loops short */
    JOBS_PER_DISPATCH = 4096, /* jobs */
    CELL = 4,                 /* of the occlusion grid */
    BUDGET = 4000000,
    DRAFT_BUDGET = 300000,
};

/* In pixels. */
static const double LEAF_SIDE = 18, PRECISE_SIDE = 2e4;
static const double FLAT_DETAIL = 1,
                    PERSPECTIVE_DETAIL = 1.5; /* radii below which a piece is not split */
/* A draft on a GPU has larger leaves, and the device's work counts for less of its budget. */
static const double GPU_DRAFT_LEAF_SIDE = 36, GPU_DRAFT_DEVICE_COST = 1.0 / 16;
/* In nominal pixels. */
static const double LINE_RADIUS = 1.3, DOT_RADIUS = 5;
/* An iterate may come nearer the eye than the attractor, by which the view's range was set. */
static const double NEAR_FACTOR = 1.0 / 8;

void rasterizer_open(Rasterizer *rasterizer, const RenderContext *context) {
    *rasterizer = (Rasterizer){*context};
    const Mask *given = &affine_scene(context->scene)->start.mask;
    Mask mask = given->cover ? *given : (Mask){1, 1, &(uint8_t){255}};
    float *cover = NEW(float, mask.width *mask.height);
    for (int i = 0; i < mask.width * mask.height; i++)
        cover[i] = (float)mask.cover[i] / 255;
    image_reserve(context->gpu, &rasterizer->mask, GL_R16F, mask.width, mask.height);
    image_upload(context->gpu, &rasterizer->mask, GL_RED, GL_FLOAT, cover);
    free(cover);
}

void rasterizer_close(Rasterizer *rasterizer) {
    Resource *resources[] = {&rasterizer->keys, &rasterizer->color_table, &rasterizer->mask,
                             &rasterizer->cell_depths};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    for (int kind = 0; kind < RASTER_KINDS; kind++) {
        ARRAY_FREE(rasterizer->jobs[kind]);
        resource_free(&rasterizer->job_tables[kind]);
    }
    late_depths_free(&rasterizer->late_depths);
    key_colors_free(&rasterizer->colors);
    prototype_cache_free(&rasterizer->prototypes);
    occlusion_free(&rasterizer->occlusion);
}

/* In a flat view the depths, from 1 up, only number the pieces: the first drawn is on top. */
void rasterizer_begin(Rasterizer *rasterizer, const RenderRequest *request) {
    View range = request->view;
    range.near = range.camera.perspective ? NEAR_FACTOR * range.near : 1;
    range.far = range.camera.perspective ? range.far : 1.12;
    rasterizer->request = request;
    rasterizer->code = depth_code(&range, request->purpose);
    rasterizer->jobs_built = false;
    rasterizer->live_on_gpu =
        gpu_is_live(rasterizer->context.gpu) && !rasterizer->context.gpu->software;
    rasterizer->depths_state = DEPTHS_UNASKED;
    key_colors_free(&rasterizer->colors);
    key_color_number(&rasterizer->colors, vec(0, 0, 0), 0);
}

static double stroke_pixels(const Rasterizer *rasterizer, double radius) {
    const View *view = &rasterizer->request->view;
    double scale = sqrt((double)view->width * view->height) / NOMINAL_PIXELS;
    return rasterizer->request->purpose == PURPOSE_PICTURE
               ? double_max(radius * scale * rasterizer->context.scene->look.stroke, 0.5)
               : 0.5;
}

static RasterPass raster_pass_make(const Rasterizer *rasterizer, const View *view) {
    Vec3 axis = vec(view->width / 2.0 - view->window.x + view->jitter[0],
                    view->height / 2.0 - view->window.y + view->jitter[1], view->lens[0]);
    return (RasterPass){.code = rasterizer->code,
                        .lens = float4_make(axis, view->lens[1]),
                        .width = view->window.width,
                        .masked = affine_scene(rasterizer->context.scene)->start.mask.cover != NULL,
                        .scale = (float)view->scale,
                        .near = (float)(NEAR_FACTOR * view->near),
                        .clip = (float)view->clip,
                        .line_radius = (float)stroke_pixels(rasterizer, LINE_RADIUS),
                        .dot_radius =
                            (float)double_max(stroke_pixels(rasterizer, DOT_RADIUS), 0.71)};
}

/* Draws the jobs that this sample pass has not yet drawn. A live frame on a GPU draws each list in
 * one go, so its tables are still `uploaded` in the later passes. */
static void jobs_draw(Rasterizer *rasterizer, const View *view, bool uploaded) {
    static const Program *const programs[RASTER_KINDS][2] = {
        {&raster_programs[PROGRAM_FIGURES], &raster_programs[PROGRAM_FIGURES_3D]},
        {&raster_programs[PROGRAM_PRECISE], &raster_programs[PROGRAM_PRECISE_3D]},
        {&raster_programs[PROGRAM_INSTANCED], &raster_programs[PROGRAM_INSTANCED_3D]}};
    Gpu *gpu = rasterizer->context.gpu;
    RasterPass pass = raster_pass_make(rasterizer, view);
    int max_jobs = rasterizer->live_on_gpu ? INT_MAX : JOBS_PER_DISPATCH;
    prototype_cache_upload(&rasterizer->prototypes, gpu);
    for (int kind = 0; kind < RASTER_KINDS; kind++) {
        const RasterJobs *jobs = &rasterizer->jobs[kind];
        Resource *job_table = &rasterizer->job_tables[kind];
        Resource *figure_table =
            kind == RASTER_INSTANCED ? &rasterizer->prototypes.table : job_table;
        for (int *drawn = &rasterizer->drawn[kind]; *drawn < jobs->count;) {
            int count = int_min(jobs->count - *drawn, max_jobs);
            if (!uploaded)
                buffer_upload(gpu, job_table, GL_RGBA32UI, jobs->items + *drawn,
                              sizeof(RasterJob) * (size_t)count);
            pass.first_job = 0;
            pass_run(gpu,
                     &(Pass){programs[kind][view->camera.perspective], PASS_PARAMETERS(pass),
                             .textures = {job_table, figure_table, &rasterizer->mask},
                             .storage = {&rasterizer->keys}},
                     &pass.first_job, count);
            *drawn += count;
            if (count == JOBS_PER_DISPATCH && !gpu_is_live(gpu))
                gpu_wait(gpu);
        }
    }
}

/* The state of the traversal that makes a request's jobs. */
typedef struct {
    Rasterizer *rasterizer;
    const Scene *scene;
    View view;
    OverlapFilter *filter;
    double leaf_side, device_cost;
    Arena addresses;
    IterateNodes stack;
    uint32_t leaves;
    double pending; /* pixels and instanced figures that are not yet drawn */
} JobBuilder;

static RasterJob job_make(JobBuilder *builder, const IterateNode *node, const Affine *map,
                          const Footprint *footprint) {
    Rasterizer *rasterizer = builder->rasterizer;
    const Box *box = &footprint->box;
    RasterJob job = {.box = {box->x, box->y, box->width, box->height}};
    rows_store(job.rows, map);
    if (rasterizer->code.color_bits)
        job.key = key_color_number(
            &rasterizer->colors,
            iterate_node_color(builder->scene, node, builder->view.camera.perspective),
            node->piece.material);
    builder->leaves += builder->leaves < rasterizer->code.span;
    if (builder->view.camera.perspective) /* less what thickening may add */
        job.near = (float)(footprint->near * (1 - 2 / builder->view.scale));
    else
        job.key |= builder->leaves << rasterizer->code.color_bits;
    return job;
}

static void builder_add_figure(JobBuilder *builder, const IterateNode *node,
                               const Footprint *footprint) {
    const StartFigure *figure = &affine_scene(builder->scene)->start.figures[node->piece.state];
    Affine map = affine_compose(&node->piece.map, &figure->map);
    RasterJob job = job_make(builder, node, &map, footprint);
    job.figure = figure->kind;
    bool precise = footprint->size > PRECISE_SIDE;
    if (precise) {
        RasterPass pass =
            raster_pass_make(builder->rasterizer, &builder->rasterizer->request->view);
        raster_job_recenter(&job, &map, &pass, builder->view.camera.perspective);
    }
    RasterJobs *jobs = &builder->rasterizer->jobs[precise ? RASTER_PRECISE : RASTER_FIGURE];
    const Box *box = &footprint->box;
    Footprint tile = *footprint;
    for (int y = 0; y < box->height; y += TILE) {
        for (int x = 0; x < box->width; x += TILE) {
            tile.box = (Box){box->x + x, box->y + y, int_min(box->width - x, TILE),
                             int_min(box->height - y, TILE)};
            if (occlusion_hides(&builder->rasterizer->occlusion, &tile))
                continue;
            job.box = (Int4){tile.box.x, tile.box.y, tile.box.width, tile.box.height};
            ARRAY_PUSH(*jobs, job);
            builder->pending += tile.box.width * tile.box.height;
            builder->filter->work += builder->device_cost * tile.box.width * tile.box.height / 32.0;
        }
    }
}

static void builder_add_instance(JobBuilder *builder, const IterateNode *node,
                                 const Footprint *footprint) {
    Rasterizer *rasterizer = builder->rasterizer;
    const View *view = &builder->view;
    bool perspective = view->camera.perspective;
    /* Depth does not show in a flat view. */
    Piece piece = node->piece;
    piece.map.row[2] = perspective ? piece.map.row[2] : vec(0, 0, 0);
    double radius = piece_radius(&affine_scene(builder->scene)->attractor, &piece) * view->scale /
                    (perspective ? footprint->near : 1);
    double detail =
        (perspective ? PERSPECTIVE_DETAIL : FLAT_DETAIL) * (rasterizer->request->draft ? 1.4 : 1);
    IteratePrototype prototype =
        prototype_cache_find(&rasterizer->prototypes, builder->scene, node,
                             double_min(radius, 2 * builder->leaf_side) / detail);
    RasterJob job = job_make(builder, node, &node->piece.map, footprint);
    for (int done = 0; done < prototype.count; done += FIGURES_PER_JOB) {
        job.first = prototype.first + done;
        job.count = int_min(prototype.count - done, FIGURES_PER_JOB);
        ARRAY_PUSH(rasterizer->jobs[RASTER_INSTANCED], job);
    }
    rasterizer->pruned |= prototype.pruned;
    builder->filter->work += builder->device_cost * prototype.count / 16.0;
    builder->pending += prototype.count + footprint->box.width * footprint->box.height;
}

/* Nodes with a smaller key are drawn first: the nearest, or in a flat view the smallest, so that a
 * large figure does not hide the detail. */
static double node_sort_key(const JobBuilder *builder, const IterateNode *node) {
    return builder->view.camera.perspective
               ? vec_dot(node->piece.map.shift, node->piece.map.shift)
               : node->piece.scale *
                     affine_scene(builder->scene)->attractor.bounds[node->piece.state].radius;
}

/* Shellsorts the stack from `first` on, so that the smallest key is on top. */
static void builder_sort(JobBuilder *builder, int first) {
    IterateNode *nodes = builder->stack.items + first;
    int count = builder->stack.count - first;
    for (int gap = count / 3 + 1;; gap = gap / 3 + 1) {
        for (int i = gap; i < count; i++) {
            IterateNode node = nodes[i];
            double key = node_sort_key(builder, &node) * (1 - 1e-9);
            int at = i;
            for (; at >= gap && node_sort_key(builder, &nodes[at - gap]) < key; at -= gap)
                nodes[at] = nodes[at - gap];
            nodes[at] = node;
        }
        if (gap == 1)
            return;
    }
}

static void builder_visit(JobBuilder *builder, const IterateNode *node) {
    const Attractor *attractor = &affine_scene(builder->scene)->attractor;
    Footprint footprint;
    if (!piece_project(attractor, &node->piece, &builder->view, &footprint))
        return;
    if (!builder->view.camera.perspective)
        footprint.near = 2; /* behind all that is drawn */
    if (occlusion_hides(&builder->rasterizer->occlusion, &footprint) ||
        !overlap_filter_admits(builder->filter, attractor, node))
        return;
    if (node->is_figure) {
        builder_add_figure(builder, node, &footprint);
    } else if (node->steps > 0 && footprint.size <= builder->leaf_side) {
        builder_add_instance(builder, node, &footprint);
    } else if (node->steps == 0 || isfinite(footprint.size) ||
               footprint.far - footprint.near > 0.1 * builder->view.near) {
        int first = builder->stack.count;
        iterate_node_split(builder->scene, node, &builder->addresses, &builder->stack);
        builder_sort(builder, first);
    }
}

static void jobs_build(Rasterizer *rasterizer, const View *view, OverlapFilter *filter) {
    const Scene *scene = rasterizer->context.scene;
    const AffineScene *affine = affine_scene(scene);
    const RenderRequest *request = rasterizer->request;
    bool gpu_draft = rasterizer->live_on_gpu && request->draft;
    JobBuilder builder = {rasterizer,
                          scene,
                          request->view,
                          filter,
                          gpu_draft ? GPU_DRAFT_LEAF_SIDE : LEAF_SIDE,
                          gpu_draft ? GPU_DRAFT_DEVICE_COST : 1};
    double pixels = view_pixels(view), *strokes = NEW(double, affine->graph.state_count);
    /* The extra 0.8 pixels allow for the jitter and for the corners of thickened figures. */
    for (int k = 0; k < affine->graph.state_count; k++)
        strokes[k] =
            stroke_pixels(rasterizer, affine->start.has_dots ? DOT_RADIUS : LINE_RADIUS) + 0.8;
    builder.view.strokes = strokes;
    builder.view.near *= NEAR_FACTOR;
    if (rasterizer->live_on_gpu)
        late_depths_apply(&rasterizer->late_depths, view, rasterizer->depths_state == DEPTHS_EXACT,
                          &rasterizer->occlusion);
    else
        occlusion_reset(&rasterizer->occlusion, view, CELL, 1);
    rasterizer->zoom_limited = !iterate_nodes_seed(scene, view, &builder.stack);
    builder_sort(&builder, 0);
    while (builder.stack.count > 0 && !overlap_filter_over_budget(filter) &&
           !rasterizer->context.gpu->failed) {
        IterateNode node = builder.stack.items[--builder.stack.count];
        builder_visit(&builder, &node);
        if (rasterizer->live_on_gpu || builder.pending < double_max(pixels, 1e5))
            continue;
        jobs_draw(rasterizer, view, false);
        keys_read_occlusion(rasterizer->context.gpu, &rasterizer->keys, rasterizer->code,
                            &view->window, &rasterizer->cell_depths, &rasterizer->occlusion);
        builder.pending = 0;
    }
    buffer_upload(rasterizer->context.gpu, &rasterizer->color_table, GL_RGBA32F,
                  rasterizer->colors.roots.items,
                  sizeof(Float4) * (size_t)rasterizer->colors.roots.count);
    arena_free(&builder.addresses);
    ARRAY_FREE(builder.stack);
    free(strokes);
}

static void keys_clear(Rasterizer *rasterizer, const View *view) {
    size_t bytes = sizeof(uint32_t) * (size_t)view_pixels(view);
    buffer_reserve(rasterizer->context.gpu, &rasterizer->keys, GL_R32UI, bytes);
    buffer_fill(rasterizer->context.gpu, &rasterizer->keys, bytes, NO_KEY);
    for (int kind = 0; kind < RASTER_KINDS; kind++)
        rasterizer->drawn[kind] = 0;
}

bool rasterizer_draw(Rasterizer *rasterizer, const View *view) {
    OverlapFilter filter = {rasterizer->request->draft
                                ? DRAFT_BUDGET
                                : BUDGET * double_max(view_pixels(view) / 1e6, 0.25)};
    Gpu *gpu = rasterizer->context.gpu;
    bool repeats = rasterizer->jobs_built;
    bool reads_late = rasterizer->live_on_gpu && view->camera.perspective && !repeats;
    if (reads_late)
        late_depths_take(&rasterizer->late_depths, gpu);
    if (repeats)
        keys_clear(rasterizer, view);
    while (!rasterizer->jobs_built) {
        keys_clear(rasterizer, view);
        for (int kind = 0; kind < RASTER_KINDS; kind++)
            rasterizer->jobs[kind].count = 0;
        rasterizer->pruned = false;
        jobs_build(rasterizer, view, &filter);
        rasterizer->jobs_built = !overlap_filter_retry(&filter);
        rasterizer->pruned |= filter.dropped;
    }
    jobs_draw(rasterizer, view, repeats && rasterizer->live_on_gpu);
    if (reads_late && rasterizer->request->draft &&
        !readback_is_pending(&rasterizer->late_depths.readback))
        late_depths_start(&rasterizer->late_depths, gpu, &rasterizer->keys, rasterizer->code, view);
    return rasterizer->drawn[RASTER_FIGURE] + rasterizer->drawn[RASTER_PRECISE] +
               rasterizer->drawn[RASTER_INSTANCED] >
           0;
}

bool rasterizer_prepare(Rasterizer *rasterizer) {
    const View *view = &rasterizer->request->view;
    Gpu *gpu = rasterizer->context.gpu;
    if (!rasterizer->live_on_gpu || !view->camera.perspective || rasterizer->request->draft)
        return true;
    if (rasterizer->depths_state == DEPTHS_UNASKED) {
        rasterizer_draw(rasterizer, view);
        late_depths_start(&rasterizer->late_depths, gpu, &rasterizer->keys, rasterizer->code, view);
        rasterizer->depths_state = DEPTHS_PENDING;
    } else if (rasterizer->depths_state == DEPTHS_PENDING &&
               late_depths_take(&rasterizer->late_depths, gpu)) {
        rasterizer->depths_state = DEPTHS_EXACT;
        rasterizer->jobs_built = false;
    }
    return rasterizer->depths_state == DEPTHS_EXACT;
}
