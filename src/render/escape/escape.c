/* Escape time over a plane: the whole of a flat view, or a slice through a solid. */
#include "base/clock.h"
#include "gpu/pass.h"
#include "render/escape/starts.h"
#include "render/floats.h"
#include "render/shading.h"

enum { FIRST_SLICE_TILES = 256 };

typedef struct {
    Studio studio;
    const Sitting *sitting;
    Ladder ladder;
    Starts starts;
    int tabled; /* 1 + whether the table of branches holds inverses; 0 before there is one */
    int takes;
    Slicer slicers[2];
    Resource branches, start_table, lists, incomplete, field, mean;
    void *behind; /* the ray painter, for what lies behind a slice */
} Escape;

static bool scene_wants_distance(const Scene *scene) {
    const Settings *settings = &scene->settings;
    return settings_has(settings, SETTING_CHANNEL) ? settings->channel == CHANNEL_DISTANCE
                                                   : settings->field == FIELD_DISTANCE;
}

static void *escape_create(const Studio *studio) {
    Escape *self = NEW(Escape, 1);
    self->studio = *studio;
    self->ladder = ladder_make(studio->scene, scene_wants_distance(studio->scene));
    self->slicers[0].amount = self->slicers[1].amount = FIRST_SLICE_TILES;
    self->behind = studio->scene->solid ? ray_painter.create(studio) : NULL;
    return self;
}

static void escape_destroy(void *painter) {
    Escape *self = painter;
    if (self->behind)
        ray_painter.destroy(self->behind);
    ladder_free(&self->ladder);
    starts_free(&self->starts);
    Resource *resources[] = {&self->branches,   &self->start_table, &self->lists,
                             &self->incomplete, &self->field,       &self->mean};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
    free(self);
}

/* Several takes find thin sets between them, so each can draw the set finer. */
static double sitting_fineness(const Sitting *sitting) {
    return sitting->purpose == PURPOSE_PICTURE && !sitting->draft ? 0.6 : 1;
}

static double view_slice(const View *view) {
    return view->clip > 0 ? view->clip : 1;
}

static void escape_begin(void *painter, const Sitting *sitting) {
    Escape *self = painter;
    Gpu *gpu = self->studio.gpu;
    Starts *starts = &self->starts;
    self->sitting = sitting;
    self->takes = 0;
    double started = clock_seconds();
    starts_make(starts, &self->ladder, &sitting->view, view_slice(&sitting->view),
                ESCAPE_THICKNESS * sitting_fineness(sitting));
    *self->studio.host_seconds += clock_seconds() - started;
    if (self->tabled != 1 + starts->inverse) {
        Branch *table = ladder_table(&self->ladder, starts->inverse);
        buffer_upload(gpu, &self->branches, GL_RGBA32UI, table,
                      sizeof *table * (size_t)self->ladder.branches.limbs.count);
        free(table);
        self->tabled = 1 + starts->inverse;
    }
    buffer_upload(gpu, &self->start_table, GL_RGBA32UI, starts->starts.items,
                  sizeof(Start) * (size_t)starts->starts.count);
    buffer_upload(gpu, &self->lists, GL_R32UI, starts->lists.items,
                  sizeof(uint32_t) * (size_t)starts->lists.count);
    buffer_upload(gpu, &self->incomplete, GL_NONE, &(uint32_t){0}, sizeof(uint32_t));
    image_reserve(gpu, &self->field, GL_RGBA32F, sitting->view.window.width,
                  sitting->view.window.height);
    if (self->behind)
        ray_painter.begin(self->behind, sitting);
}

static void escape_trace(Escape *self) {
    Gpu *gpu = self->studio.gpu;
    const Sitting *sitting = self->sitting;
    const Box *window = &sitting->view.window;
    View take = take_view(sitting, self->takes);
    EscapePass escape = {.origin = float4_make(vec(0.5 - window->width / 2.0 - take.jitter[0],
                                                   0.5 - window->height / 2.0 - take.jitter[1], 0),
                                               0),
                         .columns = self->starts.columns,
                         .widest = self->ladder.branches.widest,
                         .width = window->width,
                         .height = window->height,
                         .thickness = (float)(ESCAPE_THICKNESS * sitting_fineness(sitting)),
                         .end = (float)(ESCAPE_END * sitting_fineness(sitting))};
    static const ProgramId programs[2][2] = {
        {PROGRAM_ESCAPE_2D, PROGRAM_ESCAPE_3D},
        {PROGRAM_ESCAPE_SIMILAR_2D, PROGRAM_ESCAPE_SIMILAR_3D}};
    bool sliced = self->studio.scene->graph.space == 3 || take.camera.perspective;
    ProgramId program = programs[self->starts.inverse][sliced];
    const int *order = self->starts.order;
    for (int deep = 0; deep < 2; deep++) {
        bool shallow = !deep && program == PROGRAM_ESCAPE_SIMILAR_2D && !self->starts.thinned;
        escape.order = order[deep];
        Pass pass = {shallow ? PROGRAM_ESCAPE_SHALLOW : program, PASS_PARAMETERS(escape),
                     .textures = {&self->branches, &self->start_table, &self->lists},
                     .storage = {&self->incomplete}, .images = {&self->field}};
        pass_slice(gpu, &pass, &escape.first_tile, order[deep + 1] - order[deep],
                   &self->slicers[deep]);
    }
}

static void escape_tone(Escape *self) {
    const Scene *scene = self->studio.scene;
    const View *view = &self->sitting->view;
    double side = sqrt((double)view->width * view->height), phase, frequency;
    if (self->ladder.by_size) {
        /* The value is minus the logarithm of a distance in pixels: one sweep from there to the
         * edge. */
        frequency = 0.5 / log(side / 4);
        phase = 0.5 + frequency * log(side / 4);
    } else {
        double shrink = 0;
        for (int e = 0; e < scene->graph.edge_count; e++)
            shrink = greater(
                scene->graph.edges[e].map == MAP_NONE ? 0 : scene->attractor.measure.edges[e].ratio,
                shrink);
        frequency = clamp(-log(shrink), 0.05, 1.2) / 7;
        phase = fmod(0.5 + frequency * (self->starts.base - 1), 1);
    }
    EscapeTonePass tone = {.phase = (float)phase,
                           .frequency = (float)frequency,
                           .log_side = (float)log2(side),
                           .weight = 1.0f / (float)(self->takes + 1),
                           .gain = (float)scene->look.gain,
                           .field = scene->settings.field,
                           .ground = scene->look.ground,
                           .by_piece = settings_has(&scene->settings, SETTING_COLORING) &&
                                       scene->look.coloring != COLORING_DENSITY};
    image_reserve(self->studio.gpu, &self->mean, GL_RGBA16F, view->window.width,
                  view->window.height);
    pass_cover(self->studio.gpu,
               &(Pass){PROGRAM_ESCAPE_TONE, PASS_PARAMETERS(tone),
                       .textures = {&self->field, self->studio.palette, &self->start_table},
                       .images = {&self->mean}},
               view->window.width, view->window.height);
}

static double escape_add(void *painter, double samples) {
    Escape *self = painter;
    const Sitting *sitting = self->sitting;
    bool picture = sitting->purpose == PURPOSE_PICTURE;
    if (self->takes >= (picture && !sitting->draft ? MOST_TAKES : 1))
        return INFINITY;
    escape_trace(self);
    if (picture)
        escape_tone(self);
    if (self->behind)
        ray_painter.add(self->behind, samples);
    self->takes++;
    return view_pixels(&sitting->view);
}

static void escape_develop(void *painter, Resource *picture) {
    Escape *self = painter;
    if (!self->behind) {
        image_copy(self->studio.gpu, &self->mean, picture);
        return;
    }
    ray_painter.develop(self->behind, picture);
    pass_cover(self->studio.gpu,
               &(Pass){PROGRAM_OVER, .textures = {&self->mean}, .images = {picture}},
               picture->width, picture->height);
}

static void escape_read(void *painter, float *values) {
    Escape *self = painter;
    if (self->behind) {
        ray_painter.read(self->behind, values);
        return;
    }
    const View *view = &self->sitting->view;
    size_t count = (size_t)view_pixels(view);
    Float4 *field = NEW(Float4, count);
    image_read(self->studio.gpu, &self->field, GL_RGBA, GL_FLOAT, field);
    /* A path leaves its bound whose radius is about 1.4 times the distance to the set. */
    double pixel = (view->camera.perspective ? view_slice(view) : 1) /
                   (view->scale * vec_length(view->camera.frame.row[0]));
    for (size_t i = 0; i < count; i++) {
        if (self->ladder.by_size)
            values[i] = field[i].w > 0 ? 0 : (float)(0.7 * field[i].y * pixel);
        else
            values[i] = field[i].w > 0 ? -1 : (float)greater(field[i].x + self->starts.base, 0);
    }
    free(field);
}

static void escape_confess(void *painter, Text *caveats) {
    Escape *self = painter;
    uint32_t pixels = 0;
    buffer_read(self->studio.gpu, &self->incomplete, &pixels, sizeof pixels);
    if (self->starts.thinned || pixels)
        text_printf(caveats, "the pieces overlap too heavily to follow every path, so some escape "
                             "times are lower bounds");
    if (self->starts.thinned)
        text_printf(caveats, "; only the nearest of the overlapping pieces were split");
    if (pixels)
        text_printf(caveats, "; the search was cut short in %d pixels",
                    int_ceil_divide((int)lesser(pixels, 1e9), int_max(self->takes, 1)));
    if (self->behind && !caveats->length)
        ray_painter.confess(self->behind, caveats);
}

const Painter escape_painter = {.spp = 4,
                                .draft_spp = 1,
                                .create = escape_create,
                                .destroy = escape_destroy,
                                .begin = escape_begin,
                                .add = escape_add,
                                .develop = escape_develop,
                                .read = escape_read,
                                .confess = escape_confess};
