#include "kinds/affine/hutchinson/stamper.h"

#include "gpu/pass.h"
#include "kinds/affine/color.h"
#include "kinds/affine/scene.h"
#include "platform/clock.h"
#include "render/floats.h"

#define STAMP_FILES "hutchinson_layouts.h keys.glsl hutchinson_stamp.comp"
enum {
    PROGRAM_STAMP_FIGURES,
    PROGRAM_STAMP_FIGURES_3D,
    PROGRAM_STAMP_VAST,
    PROGRAM_STAMP_VAST_3D,
    PROGRAM_STAMP_MARKS,
    PROGRAM_STAMP_MARKS_3D
};
const Program stamp_programs[] = {
    [PROGRAM_STAMP_FIGURES] = {"stamp-figures", STAMP_FILES},
    [PROGRAM_STAMP_FIGURES_3D] = {"stamp-figures-3d", STAMP_FILES, "PERSPECTIVE"},
    [PROGRAM_STAMP_VAST] = {"stamp-vast", STAMP_FILES, "PRECISE"},
    [PROGRAM_STAMP_VAST_3D] = {"stamp-vast-3d", STAMP_FILES, "PRECISE PERSPECTIVE"},
    [PROGRAM_STAMP_MARKS] = {"stamp-marks", STAMP_FILES, "MARKS"},
    [PROGRAM_STAMP_MARKS_3D] = {"stamp-marks-3d", STAMP_FILES, "MARKS PERSPECTIVE"},
    {0}};

enum {
    TILE = 64,         /* a figure's stamps are at most this many pixels wide */
    STAMP_MARKS = 512, /* these two keep a shader's loops short */
    DISPATCH = 4096,   /* stamps */
    CELL = 4,          /* of the occlusion grid */
    BUDGET = 4000000,
    DRAFT_BUDGET = 300000,
};

/* In pixels. */
static const double LEAF_SIDE = 18, VAST_SIDE = 2e4;
static const double FLAT_SPECK = 1, DEEP_SPECK = 1.5; /* radii */
/* In nominal pixels. */
static const double LINE_RADIUS = 1.3, DOT_RADIUS = 5;
/* An iterate may come nearer the eye than the attractor, by which the view's range was set. */
static const double NEARER = 1.0 / 8;

void stamper_open(Stamper *stamper, const RenderContext *context) {
    *stamper = (Stamper){*context};
    const Mask *given = &affine_scene(context->scene)->start.mask;
    Mask mask = given->cover ? *given : (Mask){1, 1, &(uint8_t){255}};
    float *cover = NEW(float, mask.width *mask.height);
    for (int i = 0; i < mask.width * mask.height; i++)
        cover[i] = (float)mask.cover[i] / 255;
    image_reserve(context->gpu, &stamper->mask, GL_R16F, mask.width, mask.height);
    image_upload(context->gpu, &stamper->mask, GL_RED, GL_FLOAT, cover);
    free(cover);
}

void stamper_close(Stamper *stamper) {
    Resource *resources[] = {&stamper->keys, &stamper->color_table, &stamper->mask,
                             &stamper->stamp_table, &stamper->cell_depths};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    for (int kind = 0; kind < STAMPS_COUNT; kind++)
        ARRAY_FREE(stamper->stamps[kind]);
    key_colors_free(&stamper->colors);
    stencils_free(&stamper->stencils);
    occlusion_free(&stamper->occlusion);
}

/* In a flat view the depths, from 1 up, only number the pieces: the first drawn is on top. */
void stamper_begin(Stamper *stamper, const RenderRequest *request) {
    View range = request->view;
    range.near = range.camera.perspective ? NEARER * range.near : 1;
    range.far = range.camera.perspective ? range.far : 1.12;
    stamper->request = request;
    stamper->code = depth_code(&range, request->purpose);
    stamper->listed = false;
    key_colors_free(&stamper->colors);
    key_color_number(&stamper->colors, vec(0, 0, 0));
}

static double stroke_pixels(const Stamper *stamper, double radius) {
    const View *view = &stamper->request->view;
    double scale = sqrt((double)view->width * view->height) / NOMINAL_PIXELS;
    return stamper->request->purpose == PURPOSE_PICTURE
               ? double_max(radius * scale * stamper->context.scene->look.stroke, 0.5)
               : 0.5;
}

/* Draws the stamps that this take has not yet had. */
static void stamps_draw(Stamper *stamper, const View *take) {
    static const Program *const programs[STAMPS_COUNT][2] = {
        {&stamp_programs[PROGRAM_STAMP_FIGURES], &stamp_programs[PROGRAM_STAMP_FIGURES_3D]},
        {&stamp_programs[PROGRAM_STAMP_VAST], &stamp_programs[PROGRAM_STAMP_VAST_3D]},
        {&stamp_programs[PROGRAM_STAMP_MARKS], &stamp_programs[PROGRAM_STAMP_MARKS_3D]}};
    Gpu *gpu = stamper->context.gpu;
    Vec3 axis = vec(take->width / 2.0 - take->window.x + take->jitter[0],
                    take->height / 2.0 - take->window.y + take->jitter[1], take->lens[0]);
    StampPass pass = {.code = stamper->code,
                      .lens = float4_make(axis, take->lens[1]),
                      .width = take->window.width,
                      .masked = affine_scene(stamper->context.scene)->start.mask.cover != NULL,
                      .scale = (float)take->scale,
                      .near = (float)(NEARER * take->near),
                      .clip = (float)take->clip,
                      .line_radius = (float)stroke_pixels(stamper, LINE_RADIUS),
                      .dot_radius = (float)double_max(stroke_pixels(stamper, DOT_RADIUS), 0.71)};
    stencils_upload(&stamper->stencils, gpu);
    for (int kind = 0; kind < STAMPS_COUNT; kind++) {
        const Stamps *stamps = &stamper->stamps[kind];
        Resource *marks = kind == STAMPS_MARKS ? &stamper->stencils.table : &stamper->stamp_table;
        for (int *drawn = &stamper->drawn[kind]; *drawn < stamps->count;) {
            int count = int_min(stamps->count - *drawn, DISPATCH);
            buffer_upload(gpu, &stamper->stamp_table, GL_RGBA32UI, stamps->items + *drawn,
                          sizeof(Stamp) * (size_t)count);
            pass.first_stamp = 0;
            pass_run(gpu,
                     &(Pass){programs[kind][take->camera.perspective], PASS_PARAMETERS(pass),
                             .textures = {&stamper->stamp_table, marks, &stamper->mask},
                             .storage = {&stamper->keys}},
                     &pass.first_stamp, count);
            *drawn += count;
            if (count == DISPATCH)
                gpu_wait(gpu);
        }
    }
}

/* The making of a request's stamps. */
typedef struct {
    Stamper *stamper;
    const Scene *scene;
    View view;
    Crowd *crowd;
    Arena addresses;
    Nodes stack;
    uint32_t leaves;
    double pending; /* pixels and marks not yet drawn */
} Listing;

static Vec3 node_color(const Listing *listing, const Node *node) {
    const Scene *scene = listing->scene;
    const Graph *graph = affine_scene(scene)->attractor.graph;
    if (graph->states[node->piece.state].primitive && scene->look.coloring == COLORING_MAP) {
        const Map *half = &graph->maps[graph_edges(graph, node->piece.state)->map];
        if (half->has_color)
            return half->color;
    }
    return piece_color(&scene->look, &affine_scene(scene)->attractor, &node->piece,
                       listing->view.camera.perspective);
}

static Stamp stamp_make(Listing *listing, const Node *node, const Affine *map,
                        const Footprint *footprint) {
    Stamper *stamper = listing->stamper;
    const Box *box = &footprint->box;
    Stamp stamp = {.box = {box->x, box->y, box->width, box->height}};
    rows_store(stamp.rows, map);
    for (int i = 0; i < 3; i++) {
        const float *row = stamp.rows[i].raw;
        stamp.remainders[i] = float4_make(vec_sub(map->row[i], vec(row[0], row[1], row[2])),
                                          map->shift.at[i] - row[3]);
    }
    if (stamper->code.color_bits)
        stamp.key = key_color_number(&stamper->colors, node_color(listing, node));
    listing->leaves += listing->leaves < stamper->code.span;
    if (listing->view.camera.perspective) /* less what thickening may add */
        stamp.near = (float)(footprint->near * (1 - 2 / listing->view.scale));
    else
        stamp.key |= listing->leaves << stamper->code.color_bits;
    return stamp;
}

static void listing_add_figure(Listing *listing, const Node *node, const Footprint *footprint) {
    const StartFigure *figure = &affine_scene(listing->scene)->start.figures[node->piece.state];
    Affine map = affine_compose(&node->piece.map, &figure->map);
    Stamp stamp = stamp_make(listing, node, &map, footprint);
    stamp.figure = figure->kind;
    Stamps *stamps =
        &listing->stamper->stamps[footprint->size > VAST_SIDE ? STAMPS_VAST : STAMPS_FIGURES];
    const Box *box = &footprint->box;
    Footprint tile = *footprint;
    for (int y = 0; y < box->height; y += TILE) {
        for (int x = 0; x < box->width; x += TILE) {
            tile.box = (Box){box->x + x, box->y + y, int_min(box->width - x, TILE),
                             int_min(box->height - y, TILE)};
            if (occlusion_hides(&listing->stamper->occlusion, &tile))
                continue;
            stamp.box = (Int4){tile.box.x, tile.box.y, tile.box.width, tile.box.height};
            ARRAY_PUSH(*stamps, stamp);
            listing->pending += tile.box.width * tile.box.height;
            listing->crowd->work += tile.box.width * tile.box.height / 32.0;
        }
    }
}

static void listing_add_marks(Listing *listing, const Node *node, const Footprint *footprint) {
    Stamper *stamper = listing->stamper;
    const View *view = &listing->view;
    bool deep = view->camera.perspective;
    /* Depth does not show in a flat view. */
    Piece piece = node->piece;
    piece.map.row[2] = deep ? piece.map.row[2] : vec(0, 0, 0);
    double radius = piece_radius(&affine_scene(listing->scene)->attractor, &piece) * view->scale /
                    (deep ? footprint->near : 1);
    double speck = (deep ? DEEP_SPECK : FLAT_SPECK) * (stamper->request->draft ? 1.4 : 1);
    Stencil stencil = stencils_find(&stamper->stencils, listing->scene, node,
                                    double_min(radius, 2 * LEAF_SIDE) / speck);
    Stamp stamp = stamp_make(listing, node, &node->piece.map, footprint);
    for (int done = 0; done < stencil.count; done += STAMP_MARKS) {
        stamp.first = stencil.first + done;
        stamp.count = int_min(stencil.count - done, STAMP_MARKS);
        ARRAY_PUSH(stamper->stamps[STAMPS_MARKS], stamp);
    }
    stamper->crowded |= stencil.thinned;
    listing->crowd->work += stencil.count / 16.0;
    listing->pending += stencil.count + footprint->box.width * footprint->box.height;
}

/* What is taken first comes last: the nearest, or in a flat view the smallest, so that a large
 * figure does not bury the detail. */
static double node_rank(const Listing *listing, const Node *node) {
    return listing->view.camera.perspective
               ? vec_dot(node->piece.map.shift, node->piece.map.shift)
               : node->piece.scale *
                     affine_scene(listing->scene)->attractor.bounds[node->piece.state].radius;
}

/* Shell's sort, of the nodes from `first` on. */
static void listing_order(Listing *listing, int first) {
    Node *nodes = listing->stack.items + first;
    int count = listing->stack.count - first;
    for (int gap = count / 3 + 1;; gap = gap / 3 + 1) {
        for (int i = gap; i < count; i++) {
            Node node = nodes[i];
            double rank = node_rank(listing, &node) * (1 - 1e-9);
            int at = i;
            for (; at >= gap && node_rank(listing, &nodes[at - gap]) < rank; at -= gap)
                nodes[at] = nodes[at - gap];
            nodes[at] = node;
        }
        if (gap == 1)
            return;
    }
}

static void listing_visit(Listing *listing, const Node *node) {
    const Attractor *attractor = &affine_scene(listing->scene)->attractor;
    Footprint footprint;
    if (!piece_project(attractor, &node->piece, &listing->view, &footprint))
        return;
    if (!listing->view.camera.perspective)
        footprint.near = 2; /* behind all that is drawn */
    if (occlusion_hides(&listing->stamper->occlusion, &footprint) ||
        !crowd_admits(listing->crowd, attractor, node))
        return;
    if (node->whole) {
        listing_add_figure(listing, node, &footprint);
    } else if (node->steps > 0 && footprint.size <= LEAF_SIDE) {
        listing_add_marks(listing, node, &footprint);
    } else if (node->steps == 0 || isfinite(footprint.size) ||
               footprint.far - footprint.near > 0.1 * listing->view.near) {
        int first = listing->stack.count;
        node_split(listing->scene, node, &listing->addresses, &listing->stack);
        listing_order(listing, first);
    }
}

static void stamps_list(Stamper *stamper, const View *take, Crowd *crowd) {
    const Scene *scene = stamper->context.scene;
    const RenderRequest *request = stamper->request;
    Listing listing = {stamper, scene, request->view, crowd};
    double pixels = view_pixels(take), started = clock_seconds();
    double *strokes = NEW(double, affine_scene(scene)->graph.state_count);
    for (int k = 0; k < affine_scene(scene)->graph.state_count;
         k++) /* the rest is for the jitter and corners */
        strokes[k] =
            stroke_pixels(stamper, affine_scene(scene)->start.has_dots ? DOT_RADIUS : LINE_RADIUS) +
            0.8;
    listing.view.strokes = strokes;
    listing.view.near *= NEARER;
    occlusion_reset(&stamper->occlusion, take, CELL, 1);
    stamper->shortened = !nodes_seed(scene, take, &listing.stack);
    listing_order(&listing, 0);
    while (listing.stack.count > 0 && !crowd_overflows(crowd) && !stamper->context.gpu->failed) {
        Node node = listing.stack.items[--listing.stack.count];
        listing_visit(&listing, &node);
        if (listing.pending < double_max(pixels, 1e5))
            continue;
        *stamper->context.host_seconds += clock_seconds() - started;
        stamps_draw(stamper, take);
        keys_recall(stamper->context.gpu, &stamper->keys, stamper->code, &take->window,
                    &stamper->cell_depths, &stamper->occlusion);
        listing.pending = 0;
        started = clock_seconds();
    }
    *stamper->context.host_seconds += clock_seconds() - started;
    buffer_upload(stamper->context.gpu, &stamper->color_table, GL_RGBA32F,
                  stamper->colors.roots.items,
                  sizeof(Float4) * (size_t)stamper->colors.roots.count);
    arena_free(&listing.addresses);
    ARRAY_FREE(listing.stack);
    free(strokes);
}

static void take_clear(Stamper *stamper, const View *take) {
    size_t bytes = sizeof(uint32_t) * (size_t)view_pixels(take);
    buffer_reserve(stamper->context.gpu, &stamper->keys, GL_R32UI, bytes);
    buffer_fill(stamper->context.gpu, &stamper->keys, bytes, NO_KEY);
    for (int kind = 0; kind < STAMPS_COUNT; kind++)
        stamper->drawn[kind] = 0;
}

bool stamper_take(Stamper *stamper, const View *take) {
    Crowd crowd = {stamper->request->draft ? DRAFT_BUDGET
                                           : BUDGET * double_max(view_pixels(take) / 1e6, 0.25)};
    if (stamper->listed)
        take_clear(stamper, take);
    while (!stamper->listed) {
        take_clear(stamper, take);
        for (int kind = 0; kind < STAMPS_COUNT; kind++)
            stamper->stamps[kind].count = 0;
        stamper->crowded = false;
        stamps_list(stamper, take, &crowd);
        stamper->listed = !crowd_retries(&crowd);
        stamper->crowded |= crowd.dropped;
    }
    stamps_draw(stamper, take);
    return stamper->drawn[STAMPS_FIGURES] + stamper->drawn[STAMPS_VAST] +
               stamper->drawn[STAMPS_MARKS] >
           0;
}
