/* Escape time over a plane: the whole of a flat view, or a slice through a solid. */
#include "gpu/pass.h"
#include "kinds/affine/escape/starts.h"
#include "kinds/affine/scene.h"
#include "render/floats.h"
#include "render/shading.h"

#define ESCAPE_FILES "escape_layouts.h escape_node.glsl descent.glsl escape.comp"
enum {
    PROGRAM_ESCAPE_2D,
    PROGRAM_ESCAPE_3D,
    PROGRAM_ESCAPE_SIMILAR_2D,
    PROGRAM_ESCAPE_SIMILAR_3D,
    PROGRAM_ESCAPE_SHALLOW,
    PROGRAM_ESCAPE_TONE,
    PROGRAM_OVER
};
static const Program escape_programs[] = {
    [PROGRAM_ESCAPE_2D] = {"escape-2d", ESCAPE_FILES},
    [PROGRAM_ESCAPE_3D] = {"escape-3d", ESCAPE_FILES, "SLICE"},
    [PROGRAM_ESCAPE_SIMILAR_2D] = {"escape-similar-2d", ESCAPE_FILES, "SIMILAR"},
    [PROGRAM_ESCAPE_SIMILAR_3D] = {"escape-similar-3d", ESCAPE_FILES, "SIMILAR SLICE"},
    [PROGRAM_ESCAPE_SHALLOW] = {"escape-shallow", ESCAPE_FILES, "SIMILAR SHALLOW"},
    [PROGRAM_ESCAPE_TONE] = {"escape-tone", "escape_layouts.h escape_tone.comp"},
    [PROGRAM_OVER] = {"over", "over.comp"},
    {0}};

enum {
    FIRST_SLICE_TILES = 256,
    /* On a GPU, a moving frame's cells are sized to keep the host's work on the start pieces within
     * this, in the units of StartLists.work. The first frame has at most FIRST_CELLS. */
    MAX_MOVING_WORK = 14000,
    FIRST_CELLS = 600,
    RESTING_CELLS_FACTOR = 8,
    MAX_CELL_SHIFT = 5,
};

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    EscapeBounds bounds;
    StartLists starts;
    int table_state; /* of `branches`: 0 before it is uploaded, 1 for maps and 2 for inverses */
    int passes;
    double moving_cells; /* how many cells the next moving frame on a GPU can afford */
    Slicer slicers[2];
    Resource branches, start_table, lists, incomplete, field, mean;
    void *behind;     /* the ray method, for what lies behind a slice */
    bool behind_lags; /* it has yet to finish the latest sample pass */
} Escape;

static bool scene_wants_distance(const Scene *scene) {
    const Settings *settings = &scene->settings;
    return settings_has(settings, SETTING_CHANNEL) ? settings->channel == CHANNEL_DISTANCE
                                                   : settings->field == FIELD_DISTANCE;
}

static void *escape_create(const RenderContext *context) {
    Escape *self = NEW(Escape, 1);
    self->context = *context;
    self->moving_cells = FIRST_CELLS;
    self->bounds = escape_bounds_make(context->scene, scene_wants_distance(context->scene));
    self->slicers[0].amount = self->slicers[1].amount = FIRST_SLICE_TILES;
    self->behind = context->scene->solid ? ray_method.create(context) : NULL;
    return self;
}

static void escape_destroy(void *instance) {
    Escape *self = instance;
    if (self->behind)
        ray_method.destroy(self->behind);
    escape_bounds_free(&self->bounds);
    starts_free(&self->starts);
    Resource *resources[] = {&self->branches,   &self->start_table, &self->lists,
                             &self->incomplete, &self->field,       &self->mean};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    free(self);
}

static double thickness_factor(const RenderRequest *request) {
    double coverage = sample_pass_coverage(request);
    return ((1 - coverage) + 0.6 * coverage) / request->view.upsampling;
}

static double slice_depth(const View *view) {
    return view->clip > 0 ? view->clip : 1;
}

/* A software renderer descends no faster than the host does, so it gains nothing from large cells.
 * A resting camera lists its start pieces only once, and can afford smaller cells. */
static int cell_shift_choose(const Escape *self) {
    const Gpu *gpu = self->context.gpu;
    if (!gpu_is_live(gpu) || gpu->software)
        return 0;
    double tiles = view_pixels(&self->request->view) / ESCAPE_TILE_PIXELS;
    double cells = self->moving_cells * (self->request->draft ? 1 : RESTING_CELLS_FACTOR);
    return (int)clamp(ceil(log2(tiles / cells) / 2), 0, MAX_CELL_SHIFT);
}

/* The work is about in proportion to the cells. The estimate stays as it is in a band wider than
 * one step in size, so that the size does not alternate. */
static void moving_cells_update(Escape *self) {
    double cells =
        view_pixels(&self->request->view) / (ESCAPE_TILE_PIXELS << 2 * self->starts.cell_shift);
    double headroom = MAX_MOVING_WORK / double_max((double)self->starts.work, 1);
    if (headroom < 1 || headroom > 4.5)
        self->moving_cells = cells * headroom;
}

static void escape_begin(void *instance, const RenderRequest *request) {
    Escape *self = instance;
    Gpu *gpu = self->context.gpu;
    StartLists *starts = &self->starts;
    self->request = request;
    self->passes = 0;
    self->behind_lags = false;
    starts_make(starts, &self->bounds, &request->view, slice_depth(&request->view),
                ESCAPE_THICKNESS * thickness_factor(request), cell_shift_choose(self));
    if (request->draft)
        moving_cells_update(self);
    if (self->table_state != 1 + starts->inverse) {
        Branch *table = escape_bounds_table(&self->bounds, starts->inverse);
        buffer_upload(gpu, &self->branches, GL_RGBA32UI, table,
                      sizeof *table * (size_t)self->bounds.branches.edges.count);
        free(table);
        self->table_state = 1 + starts->inverse;
    }
    buffer_upload(gpu, &self->start_table, GL_RGBA32UI, starts->starts.items,
                  sizeof(StartPiece) * (size_t)starts->starts.count);
    buffer_upload(gpu, &self->lists, GL_R32UI, starts->lists.items,
                  sizeof(uint32_t) * (size_t)starts->lists.count);
    buffer_upload(gpu, &self->incomplete, GL_NONE, &(uint32_t){0}, sizeof(uint32_t));
    image_reserve(gpu, &self->field, GL_RGBA32F, request->view.window.width,
                  request->view.window.height);
    if (self->behind)
        ray_method.begin(self->behind, request);
}

static void escape_trace(Escape *self) {
    Gpu *gpu = self->context.gpu;
    const RenderRequest *request = self->request;
    const Box *window = &request->view.window;
    View view = sample_pass_view(request, self->passes);
    EscapePass escape = {.origin = float4_make(vec(0.5 - window->width / 2.0 - view.jitter[0],
                                                   0.5 - window->height / 2.0 - view.jitter[1], 0),
                                               0),
                         .columns = self->starts.columns,
                         .cell_shift = self->starts.cell_shift,
                         .max_branches = self->bounds.branches.max_branches,
                         .width = window->width,
                         .height = window->height,
                         .thickness = (float)(ESCAPE_THICKNESS * thickness_factor(request)),
                         .end = (float)(ESCAPE_END * thickness_factor(request))};
    static const Program *const programs[2][2] = {
        {&escape_programs[PROGRAM_ESCAPE_2D], &escape_programs[PROGRAM_ESCAPE_3D]},
        {&escape_programs[PROGRAM_ESCAPE_SIMILAR_2D], &escape_programs[PROGRAM_ESCAPE_SIMILAR_3D]}};
    bool sliced = affine_scene(self->context.scene)->graph.space == 3 || view.camera.perspective;
    const Program *program = programs[self->starts.inverse][sliced];
    const int *order = self->starts.order;
    for (int deep = 0; deep < 2; deep++) {
        bool shallow =
            !deep && program == &escape_programs[PROGRAM_ESCAPE_SIMILAR_2D] && !self->starts.pruned;
        escape.order = order[deep];
        Pass pass = {shallow ? &escape_programs[PROGRAM_ESCAPE_SHALLOW] : program,
                     PASS_PARAMETERS(escape),
                     .textures = {&self->branches, &self->start_table, &self->lists},
                     .storage = {&self->incomplete}, .images = {&self->field}};
        pass_slice(gpu, &pass, &escape.first_tile,
                   (order[deep + 1] - order[deep]) << 2 * escape.cell_shift, &self->slicers[deep]);
    }
}

static void escape_tone(Escape *self) {
    const Scene *scene = self->context.scene;
    const AffineScene *affine = affine_scene(scene);
    const View *view = &self->request->view;
    double side = view->upsampling * sqrt((double)view->width * view->height), phase, frequency;
    if (self->bounds.by_size) {
        /* The value is minus the logarithm of a distance in pixels. The palette is swept once, from
         * one pixel away to the edge of the picture. */
        frequency = 0.5 / log(side / 4);
        phase = 0.5 + frequency * log(side / 4);
    } else {
        double max_ratio = 0;
        for (int e = 0; e < affine->graph.edge_count; e++)
            max_ratio = double_max(affine->graph.edges[e].map == MAP_NONE
                                       ? 0
                                       : affine->attractor.measure.edges[e].ratio,
                                   max_ratio);
        frequency = clamp(-log(max_ratio), 0.05, 1.2) / 7;
        phase = fmod(0.5 + frequency * (self->starts.base - 1), 1);
    }
    EscapeTonePass tone = {.phase = (float)phase,
                           .frequency = (float)frequency,
                           .log_side = (float)log2(side),
                           .upsampling = (float)view->upsampling,
                           .value_shift = self->bounds.by_size ? (float)-log(view->upsampling) : 0,
                           .weight = 1.0f / (float)(self->passes + 1),
                           .gain = (float)scene->look.gain,
                           .field = scene->settings.field,
                           .background_kind = scene->look.background_kind,
                           .by_piece = settings_has(&scene->settings, SETTING_COLORING) &&
                                       scene->look.coloring != COLORING_DENSITY};
    image_reserve(self->context.gpu, &self->mean, GL_RGBA16F, view->window.width,
                  view->window.height);
    pass_cover(self->context.gpu,
               &(Pass){&escape_programs[PROGRAM_ESCAPE_TONE], PASS_PARAMETERS(tone),
                       .textures = {&self->field, self->context.palette, &self->start_table},
                       .images = {&self->mean}},
               view->window.width, view->window.height);
}

static double escape_add(void *instance, double samples) {
    Escape *self = instance;
    const RenderRequest *request = self->request;
    bool picture = request->purpose == PURPOSE_PICTURE;
    if (!self->behind_lags) {
        if (self->passes >= (picture ? MAX_SAMPLE_PASSES : 1))
            return INFINITY;
        escape_trace(self);
        if (picture)
            escape_tone(self);
        self->passes++;
    }
    self->behind_lags = self->behind && ray_method.add(self->behind, samples) == 0;
    return self->behind_lags ? 0 : view_pixels(&request->view);
}

static void escape_resolve(void *instance, Resource *picture) {
    Escape *self = instance;
    if (!self->behind) {
        image_copy(self->context.gpu, &self->mean, picture);
        return;
    }
    ray_method.resolve(self->behind, picture);
    pass_cover(
        self->context.gpu,
        &(Pass){&escape_programs[PROGRAM_OVER], .textures = {&self->mean}, .images = {picture}},
        picture->width, picture->height);
}

static void escape_read(void *instance, float *values) {
    Escape *self = instance;
    if (self->behind) {
        ray_method.read(self->behind, values);
        return;
    }
    const View *view = &self->request->view;
    size_t count = (size_t)view_pixels(view);
    Float4 *field = NEW(Float4, count);
    image_read(self->context.gpu, &self->field, GL_RGBA, GL_FLOAT, field);
    /* A path escapes from the bound whose radius is about 1.4 times the distance to the set. */
    double pixel = (view->camera.perspective ? slice_depth(view) : 1) /
                   (view->scale * vec_length(view->camera.frame.row[0]));
    for (size_t i = 0; i < count; i++) {
        if (self->bounds.by_size)
            values[i] = field[i].w > 0 ? 0 : (float)(0.7 * field[i].y * pixel);
        else
            values[i] = field[i].w > 0 ? -1 : (float)double_max(field[i].x + self->starts.base, 0);
    }
    free(field);
}

static void escape_warnings(void *instance, Text *warnings) {
    Escape *self = instance;
    uint32_t pixels = 0;
    buffer_read(self->context.gpu, &self->incomplete, &pixels, sizeof pixels);
    if (self->starts.pruned || pixels)
        text_printf(warnings, "the pieces overlap too heavily to follow every path, so some escape "
                              "times are lower bounds");
    if (self->starts.pruned)
        text_printf(warnings, "; only the nearest of the overlapping pieces were split");
    if (pixels)
        text_printf(warnings, "; the search was cut short in %d pixels",
                    int_ceil_divide((int)double_min(pixels, 1e9), int_max(self->passes, 1)));
    if (self->behind && !warnings->length)
        ray_method.warnings(self->behind, warnings);
}

const Method escape_method = {.name = "escape time",
                              .programs = {escape_programs},
                              .spp = 4,
                              .draft_spp = 1,
                              .create = escape_create,
                              .destroy = escape_destroy,
                              .begin = escape_begin,
                              .add = escape_add,
                              .resolve = escape_resolve,
                              .read = escape_read,
                              .warnings = escape_warnings};
