/* The methods for L-systems. Flat lines are complete after one sample pass; lit tubes and leaves
 * are the mean of several. */
#include "gpu/pass.h"
#include "kinds/lsystem/line_style.h"
#include "kinds/lsystem/resident.h"
#include "kinds/lsystem/tessellator.h"
#include "render/depth_keys.h"
#include "render/floats.h"
#include "render/shading.h"

enum { PROGRAM_LINES_UNPACK, PROGRAM_TUBES_UNPACK };
static const Program unpack_programs[] = {
    [PROGRAM_LINES_UNPACK] = {"lines-unpack", LINE_FILES "lines_unpack.comp"},
    [PROGRAM_TUBES_UNPACK] = {"tubes-unpack", LINE_FILES "lines_unpack.comp", "SOLID"},
    {0}};

/* The limit for a drawing that is too large to keep, and so is walked again for each pass. */
enum { MAX_STREAMED_PASSES = 4 };

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    bool solid; /* lit surfaces or depths; otherwise coverage */
    int sample_passes;
    bool uses_resident; /* for this request; otherwise the drawing is walked */
    ResidentDrawing resident;
    LineBatch batch;
    Resource colors;
    Shading shading;
} LineMethod;

static void *lines_create(const RenderContext *context) {
    LineMethod *self = NEW(LineMethod, 1);
    self->context = *context;
    Float4 *colors = NEW(Float4, KEY_COLORS);
    line_colors_fill(context->scene, colors);
    buffer_upload(context->gpu, &self->colors, GL_RGBA32F, colors, sizeof(Float4) * KEY_COLORS);
    free(colors);
    return self;
}

static void lines_destroy(void *instance) {
    LineMethod *self = instance;
    resident_free(&self->resident);
    line_batch_free(&self->batch);
    resource_free(&self->colors);
    shading_free(&self->shading);
    free(self);
}

static void lines_begin_pass(LineMethod *self) {
    const RenderRequest *request = self->request;
    View view = self->solid ? sample_pass_view(request, self->sample_passes) : request->view;
    const Box *window = &view.window;
    LinesPass pass = {.code = depth_code(&view, request->purpose),
                      .style = line_style_make(self->context.scene, request, self->solid),
                      .window = {window->x, window->y, window->width, window->height},
                      .lens = float4_make(vec(view.width / 2.0 + view.jitter[0],
                                              view.height / 2.0 + view.jitter[1], view.lens[0]),
                                          view.lens[1]),
                      .scale = (float)view.scale,
                      .upsampling = (float)view.upsampling,
                      .near =
                          (float)(view.camera.perspective ? double_max(view.near, view.clip) : 0.5),
                      .gain = (float)self->context.scene->look.gain};
    line_batch_begin(&self->batch, self->context.gpu, &pass, self->solid);
}

static void lines_begin(void *instance, const RenderRequest *request) {
    LineMethod *self = instance;
    self->request = request;
    self->sample_passes = 0;
    self->solid = request->view.camera.perspective &&
                  (request->purpose == PURPOSE_PICTURE ||
                   self->context.scene->settings.channel == CHANNEL_DEPTH);
    self->uses_resident = (request->draft || gpu_is_live(self->context.gpu)) &&
                          resident_suits(&self->context, &request->view, self->solid);
    self->shading.empty = self->shading.uses_world = false;
    if (self->solid)
        shading_begin(&self->shading, &self->context, request,
                      request->samples / view_pixels(&request->view), true);
    lines_begin_pass(self);
}

static void lines_unpack(LineMethod *self, Pass pass) {
    pass.parameters = &self->batch.pass;
    pass.parameter_bytes = sizeof self->batch.pass;
    pass.textures[0] = &self->batch.cells;
    pass.textures[1] = &self->colors;
    pass_cover(self->context.gpu, &pass, self->batch.pass.window.z, self->batch.pass.window.w);
}

static int lines_max_passes(const LineMethod *self, bool lit) {
    if (!lit)
        return 1;
    if (self->uses_resident || !self->batch.spilled)
        return MAX_SAMPLE_PASSES;
    return self->request->draft ? 1 : MAX_STREAMED_PASSES;
}

/* Returns whether anything may be in view. */
static bool lines_draw(LineMethod *self, bool lit) {
    LineBatch *batch = &self->batch;
    if (self->uses_resident) {
        resident_draw(&self->resident, batch, self->context.scene, &self->request->view);
        return true;
    }
    bool seen = !self->shading.empty;
    if (self->sample_passes == 0 || batch->spilled) {
        line_batch_clear(batch, lit);
        seen = tessellate_drawing(batch, &self->context, self->request);
    }
    line_batch_draw(batch);
    return seen;
}

/* A round is one sample pass. */
static double lines_add(void *instance, double samples) {
    (void)samples;
    LineMethod *self = instance;
    const RenderRequest *request = self->request;
    bool lit = self->solid && request->purpose == PURPOSE_PICTURE;
    if (self->sample_passes >= lines_max_passes(self, lit))
        return INFINITY;
    if (self->sample_passes > 0)
        lines_begin_pass(self);
    bool seen = lines_draw(self, lit);
    self->sample_passes++;
    Shading *shading = &self->shading;
    if (self->solid)
        lines_unpack(self,
                     (Pass){&unpack_programs[PROGRAM_TUBES_UNPACK],
                            .images = {&shading->depth, &shading->albedo, &shading->normals}});
    if (lit)
        shading_add_sample_pass(shading, &self->context, request);
    return shading_note_view(shading, seen) ? view_pixels(&request->view) : INFINITY;
}

static void lines_resolve(void *instance, Resource *picture) {
    LineMethod *self = instance;
    if (self->solid)
        shading_resolve(&self->shading, &self->context, self->request, picture);
    else
        lines_unpack(self, (Pass){&unpack_programs[PROGRAM_LINES_UNPACK], .images = {picture}});
}

static void lines_read(void *instance, float *values) {
    LineMethod *self = instance;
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

static Shading *lines_shading(void *instance) {
    LineMethod *self = instance;
    return self->solid ? &self->shading : NULL;
}

const Method line_method = {.name = "lines",
                            .programs = {line_programs, resident_programs, unpack_programs},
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
    .programs = {line_programs, resident_programs, unpack_programs, key_programs, SHADING_PROGRAMS},
    .spp = 16,
    .draft_spp = 1,
    .create = lines_create,
    .destroy = lines_destroy,
    .begin = lines_begin,
    .add = lines_add,
    .resolve = lines_resolve,
    .read = lines_read,
    .shading = lines_shading};
