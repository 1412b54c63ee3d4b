/* An L-system: flat lines, whole after one take, or lit tubes and leaves, the mean of several. */
#include "gpu/pass.h"
#include "kinds/lsystem/pen.h"
#include "kinds/lsystem/tracer.h"
#include "render/depth_keys.h"
#include "render/floats.h"
#include "render/shading.h"

enum { PROGRAM_LINES_UNPACK, PROGRAM_TUBES_UNPACK };
static const Program unpack_programs[] = {
    [PROGRAM_LINES_UNPACK] = {"lines-unpack", LINE_FILES "lines_unpack.comp"},
    [PROGRAM_TUBES_UNPACK] = {"tubes-unpack", LINE_FILES "lines_unpack.comp", "SOLID"},
    {0}};

/* Of a drawing too large to keep, which is walked again for each. */
enum { MOST_STREAMED_TAKES = 4 };

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    bool solid; /* lit surfaces or depths; otherwise coverage */
    int takes;
    Batch batch;
    Resource colors;
    Shading shading;
} Lines;

static void *lines_create(const RenderContext *context) {
    Lines *self = NEW(Lines, 1);
    self->context = *context;
    Float4 *colors = NEW(Float4, KEY_COLORS);
    pen_fill_colors(context->scene, colors);
    buffer_upload(context->gpu, &self->colors, GL_RGBA32F, colors, sizeof(Float4) * KEY_COLORS);
    free(colors);
    return self;
}

static void lines_destroy(void *instance) {
    Lines *self = instance;
    batch_free(&self->batch);
    resource_free(&self->colors);
    shading_free(&self->shading);
    free(self);
}

static void lines_aim(Lines *self) {
    const RenderRequest *request = self->request;
    View view = self->solid ? sample_pass_view(request, self->takes) : request->view;
    const Box *window = &view.window;
    LinesPass pass = {.code = depth_code(&view, request->purpose),
                      .pen = pen_make(self->context.scene, request, self->solid),
                      .window = {window->x, window->y, window->width, window->height},
                      .lens = float4_make(vec(view.width / 2.0 + view.jitter[0],
                                              view.height / 2.0 + view.jitter[1], view.lens[0]),
                                          view.lens[1]),
                      .scale = (float)view.scale,
                      .near =
                          (float)(view.camera.perspective ? double_max(view.near, view.clip) : 0.5),
                      .gain = (float)self->context.scene->look.gain};
    batch_aim(&self->batch, self->context.gpu, &pass, self->solid);
}

static void lines_begin(void *instance, const RenderRequest *request) {
    Lines *self = instance;
    self->request = request;
    self->takes = 0;
    self->solid = request->view.camera.perspective &&
                  (request->purpose == PURPOSE_PICTURE ||
                   self->context.scene->settings.channel == CHANNEL_DEPTH);
    if (self->solid)
        shading_begin(&self->shading, self->context.gpu, &request->view, true);
    lines_aim(self);
}

static void lines_unpack(Lines *self, Pass pass) {
    pass.parameters = &self->batch.pass;
    pass.parameter_bytes = sizeof self->batch.pass;
    pass.textures[0] = &self->batch.cells;
    pass.textures[1] = &self->colors;
    pass_cover(self->context.gpu, &pass, self->batch.pass.window.z, self->batch.pass.window.w);
}

/* A round is one take. */
static double lines_add(void *instance, double samples) {
    (void)samples;
    Lines *self = instance;
    const RenderRequest *request = self->request;
    Batch *batch = &self->batch;
    bool lit = self->solid && request->purpose == PURPOSE_PICTURE, many = lit && !request->draft;
    if (self->takes >= (!many ? 1 : batch->spilled ? MOST_STREAMED_TAKES : MAX_SAMPLE_PASSES))
        return INFINITY;
    if (self->takes > 0)
        lines_aim(self);
    bool seen = true;
    if (self->takes == 0 || batch->spilled) {
        batch_empty(batch, many);
        seen = tracer_run(batch, &self->context, request);
    }
    batch_draw(batch);
    self->takes++;
    Shading *shading = &self->shading;
    if (self->solid)
        lines_unpack(self,
                     (Pass){&unpack_programs[PROGRAM_TUBES_UNPACK],
                            .images = {&shading->depth, &shading->albedo, &shading->normals}});
    if (lit)
        shading_add_sample_pass(shading, &self->context, request);
    return seen ? view_pixels(&request->view) : INFINITY;
}

static void lines_resolve(void *instance, Resource *picture) {
    Lines *self = instance;
    if (self->solid)
        shading_resolve(&self->shading, &self->context, self->request, picture);
    else
        lines_unpack(self, (Pass){&unpack_programs[PROGRAM_LINES_UNPACK], .images = {picture}});
}

static void lines_read(void *instance, float *values) {
    Lines *self = instance;
    const View *view = &self->request->view;
    if (self->solid) {
        shading_read_distances(&self->shading, self->context.gpu, view, values);
        return;
    }
    size_t pixels = (size_t)view_pixels(view);
    uint32_t *cells = NEW(uint32_t, 3 * pixels);
    buffer_read(self->context.gpu, &self->batch.cells, cells, 3 * pixels * sizeof *cells);
    for (size_t i = 0; i < pixels; i++)
        values[i] = (float)__builtin_popcount(cells[3 * i]) / LINE_SAMPLES;
    free(cells);
}

static Resource *lines_depth(void *instance) {
    Lines *self = instance;
    return self->solid ? &self->shading.depth : NULL;
}

const Method line_method = {.name = "lines",
                            .programs = {line_programs, unpack_programs},
                            .spp = 1,
                            .draft_spp = 1,
                            .create = lines_create,
                            .destroy = lines_destroy,
                            .begin = lines_begin,
                            .add = lines_add,
                            .resolve = lines_resolve,
                            .read = lines_read};

const Method tube_method = {
    .name = "tubes",
    .programs = {line_programs, unpack_programs, key_programs, shading_programs},
    .spp = 16,
    .draft_spp = 1,
    .create = lines_create,
    .destroy = lines_destroy,
    .begin = lines_begin,
    .add = lines_add,
    .resolve = lines_resolve,
    .read = lines_read,
    .depth = lines_depth};
