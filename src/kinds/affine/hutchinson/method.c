/* Hutchinson iterates, drawn as the mean of several sample passes, each through its own point of
 * the pixel. */
#include "gpu/pass.h"
#include "kinds/affine/hutchinson/rasterizer.h"
#include "render/shading.h"

enum { PROGRAM_COVERAGE, PROGRAM_COVERAGE_RESOLVE };
static const Program coverage_programs[] = {
    [PROGRAM_COVERAGE] = {"coverage", "hutchinson_layouts.h hutchinson_coverage.comp"},
    [PROGRAM_COVERAGE_RESOLVE] = {"coverage-resolve",
                                  "hutchinson_layouts.h hutchinson_coverage.comp", "RESOLVE"},
    {0}};

typedef struct {
    Rasterizer rasterizer;
    bool solid; /* lit surfaces or depths; otherwise coverage */
    Shading shading;
    Resource mean; /* of the coverage and its light */
    int passes;
} HutchinsonMethod;

static void *iterate_create(const RenderContext *context) {
    HutchinsonMethod *self = NEW(HutchinsonMethod, 1);
    rasterizer_open(&self->rasterizer, context);
    return self;
}

static void iterate_destroy(void *instance) {
    HutchinsonMethod *self = instance;
    rasterizer_close(&self->rasterizer);
    shading_free(&self->shading);
    resource_free(&self->mean);
    free(self);
}

static void iterate_begin(void *instance, const RenderRequest *request) {
    HutchinsonMethod *self = instance;
    const RenderContext *context = &self->rasterizer.context;
    const View *view = &request->view;
    self->solid = view->camera.perspective && (request->purpose == PURPOSE_PICTURE ||
                                               context->scene->settings.channel == CHANNEL_DEPTH);
    self->passes = 0;
    rasterizer_begin(&self->rasterizer, request);
    if (self->solid)
        shading_begin(&self->shading, context, request, request->samples / view_pixels(view),
                      false);
    else
        image_reserve(context->gpu, &self->mean, GL_RGBA32F, view->window.width,
                      view->window.height);
}

/* Along each axis the sample passes fall at the middles of equal parts of the pixel, so that
 * vertical and horizontal edges are as exact as their number allows. The points are the first two
 * dimensions of Sobol's sequence: x is the index with its bits reversed, and y is a linear
 * scrambling of those bits. */
static void jitter_sobol(View *view, int index, double planned) {
    double offset = 0.5 / exp2(ceil(log2(clamp(planned, 1, MAX_SAMPLE_PASSES)))) - 0.5;
    unsigned x = 0, y = 0;
    for (unsigned bit = 128, row = 128; index; index >>= 1, bit >>= 1, row ^= row >> 1) {
        x ^= index & 1 ? bit : 0;
        y ^= index & 1 ? row : 0;
    }
    view->jitter[0] = fmod(x / 256.0 + 0.5, 1) + offset;
    view->jitter[1] = fmod(y / 256.0 + 0.5, 1) + offset;
}

/* Unpacks a solid's keys for shading, or blends a flat view's into the mean. */
static void iterate_unpack(HutchinsonMethod *self) {
    Rasterizer *rasterizer = &self->rasterizer;
    const Box *window = &rasterizer->request->view.window;
    KeysPass unpack = {rasterizer->code, window->width, window->height};
    CoveragePass coverage = {(1 << rasterizer->code.color_bits) - 1,
                             1.0f / (float)int_max(self->passes, 1)};
    Pass pass = self->solid ? (Pass){&key_programs[PROGRAM_KEYS_UNPACK], PASS_PARAMETERS(unpack),
                                     .images = {&self->shading.depth, &self->shading.albedo}}
                            : (Pass){&coverage_programs[PROGRAM_COVERAGE],
                                     PASS_PARAMETERS(coverage), .images = {&self->mean}};
    pass.textures[0] = &rasterizer->keys;
    pass.textures[1] = &rasterizer->color_table;
    pass_cover(rasterizer->context.gpu, &pass, window->width, window->height);
}

static bool iterate_sample_pass(HutchinsonMethod *self) {
    Rasterizer *rasterizer = &self->rasterizer;
    const RenderRequest *request = rasterizer->request;
    View view = self->solid ? sample_pass_view(request, self->passes) : request->view;
    double planned = request->samples / view_pixels(&view);
    if (request->draft ? self->passes > 0 : !self->solid && planned > 1)
        jitter_sobol(&view, self->passes, request->draft ? MAX_SAMPLE_PASSES : planned);
    bool seen = rasterizer_draw(rasterizer, &view);
    self->passes++;
    iterate_unpack(self);
    if (self->solid && request->purpose == PURPOSE_PICTURE)
        shading_add_sample_pass(&self->shading, &rasterizer->context, request);
    return self->solid ? shading_note_view(&self->shading, seen) : seen;
}

/* A round is one sample pass. Depth channels have only one, and so have drafts, except on a GPU. */
static double iterate_add(void *instance, double samples) {
    HutchinsonMethod *self = instance;
    const RenderRequest *request = self->rasterizer.request;
    bool single = (request->draft && !self->rasterizer.live_on_gpu) ||
                  (self->solid && request->purpose != PURPOSE_PICTURE);
    (void)samples;
    bool is_first = self->rasterizer.depths_state == DEPTHS_UNASKED;
    if (!rasterizer_prepare(&self->rasterizer)) {
        if (is_first) /* the provisional pass is shown meanwhile, but not counted */
            iterate_unpack(self);
        return 0;
    }
    return self->passes < (single ? 1 : MAX_SAMPLE_PASSES) && iterate_sample_pass(self)
               ? view_pixels(&request->view)
               : INFINITY;
}

static void iterate_resolve(void *instance, Resource *picture) {
    HutchinsonMethod *self = instance;
    const RenderContext *context = &self->rasterizer.context;
    CoveragePass pass = {.gain = (float)context->scene->look.gain};
    if (self->solid)
        shading_resolve(&self->shading, context, self->rasterizer.request, picture);
    else
        pass_cover(context->gpu,
                   &(Pass){&coverage_programs[PROGRAM_COVERAGE_RESOLVE], PASS_PARAMETERS(pass),
                           .textures = {&self->mean}, .images = {picture}},
                   picture->width, picture->height);
}

static void iterate_read(void *instance, float *values) {
    HutchinsonMethod *self = instance;
    Gpu *gpu = self->rasterizer.context.gpu;
    if (self->solid)
        shading_read_distances(&self->shading, gpu, &self->rasterizer.request->view, values);
    else
        image_read(gpu, &self->mean, GL_RED, GL_FLOAT, values);
}

static Shading *iterate_shading(void *instance) {
    HutchinsonMethod *self = instance;
    return self->solid ? &self->shading : NULL;
}

static void iterate_warnings(void *instance, Text *warnings) {
    const Rasterizer *rasterizer = &((HutchinsonMethod *)instance)->rasterizer;
    if (rasterizer->pruned)
        text_printf(warnings,
                    "this iterate has too many overlapping pieces to draw them all, so "
                    "some stand for others nearby, and the outline may fall short%s",
                    rasterizer->zoom_limited ? "; " : "");
    if (rasterizer->zoom_limited)
        text_printf(warnings, "the address goes over 1e13 times deeper than this iterate's pieces, "
                              "so its last maps are ignored; raise --steps");
}

const Method hutchinson_method = {
    .name = "iterates",
    .programs = {raster_programs, coverage_programs, key_programs, SHADING_PROGRAMS},
    .spp = 16,
    .draft_spp = 1,
    .create = iterate_create,
    .destroy = iterate_destroy,
    .begin = iterate_begin,
    .add = iterate_add,
    .resolve = iterate_resolve,
    .read = iterate_read,
    .shading = iterate_shading,
    .warnings = iterate_warnings};
