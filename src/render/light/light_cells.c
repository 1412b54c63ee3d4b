#include "render/light/light_cells.h"

#include "base/random.h"
#include "gpu/pass.h"
#include "render/floats.h"

#include <string.h>

#define TRACE_FILES                                                                                \
    "light_layouts.h light_common.glsl light_rays.glsl light_sky.glsl light_trace.comp"

enum { PROGRAM_TRACE, PROGRAM_TRACE_BOUNCES, PROGRAM_FILTER };
const Program cell_programs[] = {
    [PROGRAM_TRACE] = {"light-trace", TRACE_FILES},
    [PROGRAM_TRACE_BOUNCES] = {"light-trace-bounces", TRACE_FILES, "TRACED"},
    [PROGRAM_FILTER] = {"light-filter", "light_layouts.h light_common.glsl light_filter.comp"},
    {0}};

/* In an enclosure, occluders fade out between these multiples of the distance to the target. */
static const double FADE_START = 0.5, FADE_END = 2.2;

/* From one path's random numbers to the next's. They are unrelated to the steps of the jitter. */
static const double NOISE_STEPS[] = {0.41421356237309515, 0.30277563773199456};

void cell_images_free(CellImages *cells) {
    resource_free(&cells->guides);
    resource_free(&cells->lights);
    resource_free(&cells->filtered[0]);
    resource_free(&cells->filtered[1]);
}

void light_history_free(LightHistory *history) {
    cell_images_free(&history->cells[0]);
    cell_images_free(&history->cells[1]);
    resource_free(&history->meter);
}

/* A number near the golden section of the count that has no factor in common with it. Its multiples
 * go through all the remainders, and keep far apart. */
static int golden_stride(int count) {
    for (int stride = (int)(0.382 * count) + 1;; stride++) {
        int a = stride, b = count;
        while (b) {
            int rest = a % b;
            a = b;
            b = rest;
        }
        if (a == 1)
            return stride;
    }
}

void cells_place(CellImages *cells, Gpu *gpu, const View *view, int side, uint64_t turn) {
    const Box *window = &view->window;
    int area = side * side, place = (int)(turn % (uint64_t)area) * golden_stride(area) % area;
    int left = window->x / side, bottom = window->y / side;
    cells->grid =
        (LightCells){{left, bottom, (place + side / 2) % side, (place / side + side / 2) % side},
                     {int_ceil_divide(window->x + window->width, side) - left,
                      int_ceil_divide(window->y + window->height, side) - bottom, side}};
    cells->lens = float4_make(vec(view->width / 2.0 + view->jitter[0] - window->x,
                                  view->height / 2.0 + view->jitter[1] - window->y, view->scale),
                              0);
    image_reserve(gpu, &cells->guides, GL_RGBA32UI, cells->grid.count.x, cells->grid.count.y);
    image_reserve(gpu, &cells->lights, GL_RGBA32UI, cells->grid.count.x, cells->grid.count.y);
}

int cells_group_count(const CellImages *cells) {
    return int_ceil_divide(cells->grid.count.x, TRACE_TILE) *
           int_ceil_divide(cells->grid.count.y, TRACE_TILE);
}

/* With no last frame, the rows stay 0 and put every point behind its eye. */
static void reprojection_store(Float4 rows[3], const PathRequest *request) {
    const CellImages *last = request->last;
    Affine back;
    if (!last || !last->lights.texture || !request->motion ||
        !affine_invert(request->motion, 3, &back))
        return;
    double side = last->grid.count.z;
    Affine to_cells = {.row = {vec(last->lens.z / side, 0, last->lens.x / side),
                               vec(0, last->lens.z / side, last->lens.y / side), vec(0, 0, 1)}};
    back = affine_compose(&to_cells, &back);
    rows_store(rows, &back);
}

void cells_trace(CellImages *cells, const PathRequest *request, int first, int end) {
    const Scene *scene = request->context->scene;
    LightTables *tables = request->tables;
    const View *view = request->view;
    double turn = (double)(request->turn % 65536);
    bool sunny = vec_length(scene->lighting.sun) > 0;
    TracePass pass = {
        .environment = environment_make(tables, scene, view),
        .lens = cells->lens,
        .noise =
            float4_make(vec(fmod(turn * NOISE_STEPS[0], 1), fmod(turn * NOISE_STEPS[1], 1), 0), 0),
        .range = float4_make(vec(FADE_START, FADE_END, tables->surroundings.enclosure), view->clip),
        .cells = {cells->grid.first.x, cells->grid.first.y,
                  int_ceil_divide(cells->grid.count.x, TRACE_TILE),
                  golden_stride(int_ceil_divide(cells->grid.count.y, TRACE_TILE))},
        .seed = (uint32_t)hash_mix(request->turn),
        .first_group = first,
        .node_count = tables->tree->nodes.count,
        .voxel_side = int_max(tables->tree->voxel_side, 1),
        .bounces = scene->settings.bounces,
        .lobes = tables->glossy ? 2 : 1,
        .shadow_rays = !sunny          ? 0
                       : view->fog > 0 ? 2
                                       : 1,
        .grown = (float)scene->settings.grown,
        .weight = request->last ? 0 : 1.0f / (float)(request->earlier + 1)};
    memcpy(pass.emitters, tables->tree->emitters, sizeof pass.emitters);
    rows_store(pass.to_tree, &tables->to_tree);
    reprojection_store(pass.back, request);
    CellImages *last = request->last && request->last->lights.texture ? request->last : NULL;
    pass_run(request->context->gpu,
             &(Pass){&cell_programs[request->bounces ? PROGRAM_TRACE_BOUNCES : PROGRAM_TRACE],
                     PASS_PARAMETERS(pass),
                     .textures = {&tables->nodes, &tables->occluders, &tables->voxels,
                                  &tables->materials, &tables->light_map},
                     .images = {&cells->lights, &cells->guides},
                     .loads = {NULL, NULL, last ? &last->lights : &tables->no_cells,
                               last ? &last->guides : &tables->no_cells}},
             &pass.first_group, end);
}

void cells_filter(CellImages *cells, Gpu *gpu, LightTables *tables, const LightQuality *quality) {
    const Int4 *count = &cells->grid.count;
    cells->result = &cells->lights;
    for (int i = 0; i < quality->filter_steps; i++) {
        Resource *target = &cells->filtered[i % 2];
        LightFilterPass pass = {cells->lens, 1 << i, count->z,
                                i == 0 ? (float)quality->sun_blur : 0};
        image_reserve(gpu, target, GL_RGBA32UI, count->x, count->y);
        pass_cover(gpu,
                   &(Pass){&cell_programs[PROGRAM_FILTER], PASS_PARAMETERS(pass),
                           .textures = {&tables->materials}, .images = {target},
                           .loads = {NULL, cells->result, &cells->guides}},
                   count->x, count->y);
        cells->result = target;
    }
}
