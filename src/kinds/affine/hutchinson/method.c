/* Hutchinson iterates: the mean of several takes, each through its own point of the pixel. */
#include "gpu/pass.h"
#include "kinds/affine/hutchinson/stamper.h"
#include "render/shading.h"

enum { PROGRAM_COVER, PROGRAM_COVER_RESOLVE };
static const Program cover_programs[] = {
    [PROGRAM_COVER] = {"cover", "hutchinson_layouts.h hutchinson_cover.comp"},
    [PROGRAM_COVER_RESOLVE] = {"cover-resolve", "hutchinson_layouts.h hutchinson_cover.comp",
                               "RESOLVE"},
    {0}};

typedef struct {
    Stamper stamper;
    bool solid; /* lit surfaces or depths; otherwise coverage */
    Shading shading;
    Resource mean; /* of the coverage and its light */
    int takes;
} HutchinsonMethod;

static void *iterate_create(const RenderContext *context) {
    HutchinsonMethod *self = NEW(HutchinsonMethod, 1);
    stamper_open(&self->stamper, context);
    return self;
}

static void iterate_destroy(void *instance) {
    HutchinsonMethod *self = instance;
    stamper_close(&self->stamper);
    shading_free(&self->shading);
    resource_free(&self->mean);
    free(self);
}

static void iterate_begin(void *instance, const RenderRequest *request) {
    HutchinsonMethod *self = instance;
    const RenderContext *context = &self->stamper.context;
    const View *view = &request->view;
    self->solid = view->camera.perspective && (request->purpose == PURPOSE_PICTURE ||
                                               context->scene->settings.channel == CHANNEL_DEPTH);
    self->takes = 0;
    stamper_begin(&self->stamper, request);
    if (self->solid)
        shading_begin(&self->shading, context->gpu, view, false);
    else
        image_reserve(context->gpu, &self->mean, GL_RGBA32F, view->window.width,
                      view->window.height);
}

/* Each axis has its takes at the middles of equal parts of the pixel, so that upright and level
 * edges are as exact as that many takes can be. The digits of the count, reversed, give x; y is
 * the same for a linear scrambling of those digits, which is Sobol's second sequence. */
static void jitter_spread(View *take, int index, double planned) {
    double offset = 0.5 / exp2(ceil(log2(clamp(planned, 1, MAX_SAMPLE_PASSES)))) - 0.5;
    unsigned x = 0, y = 0;
    for (unsigned bit = 128, row = 128; index; index >>= 1, bit >>= 1, row ^= row >> 1) {
        x ^= index & 1 ? bit : 0;
        y ^= index & 1 ? row : 0;
    }
    take->jitter[0] = fmod(x / 256.0 + 0.5, 1) + offset;
    take->jitter[1] = fmod(y / 256.0 + 0.5, 1) + offset;
}

static bool iterate_take(HutchinsonMethod *self) {
    Stamper *stamper = &self->stamper;
    const RenderRequest *request = stamper->request;
    const Box *window = &request->view.window;
    Gpu *gpu = stamper->context.gpu;
    View take = self->solid ? sample_pass_view(request, self->takes) : request->view;
    double planned = request->samples / view_pixels(&take);
    if (!self->solid && !request->draft && planned > 1)
        jitter_spread(&take, self->takes, planned);
    bool seen = stamper_take(stamper, &take);
    self->takes++;
    KeysPass unpack = {stamper->code, window->width, window->height};
    CoverPass cover = {(1 << stamper->code.color_bits) - 1, 1.0f / (float)self->takes};
    Pass pass = self->solid ? (Pass){&key_programs[PROGRAM_KEYS_UNPACK], PASS_PARAMETERS(unpack),
                                     .images = {&self->shading.depth, &self->shading.albedo}}
                            : (Pass){&cover_programs[PROGRAM_COVER], PASS_PARAMETERS(cover),
                                     .images = {&self->mean}};
    pass.textures[0] = &stamper->keys;
    pass.textures[1] = &stamper->color_table;
    pass_cover(gpu, &pass, window->width, window->height);
    if (self->solid && request->purpose == PURPOSE_PICTURE)
        shading_add_sample_pass(&self->shading, &stamper->context, request);
    return seen;
}

/* A round is one take. A draft and a depth have only one. */
static double iterate_add(void *instance, double samples) {
    HutchinsonMethod *self = instance;
    const RenderRequest *request = self->stamper.request;
    bool single = request->draft || (self->solid && request->purpose != PURPOSE_PICTURE);
    (void)samples;
    return self->takes < (single ? 1 : MAX_SAMPLE_PASSES) && iterate_take(self)
               ? view_pixels(&request->view)
               : INFINITY;
}

static void iterate_resolve(void *instance, Resource *picture) {
    HutchinsonMethod *self = instance;
    const RenderContext *context = &self->stamper.context;
    CoverPass pass = {.gain = (float)context->scene->look.gain};
    if (self->solid)
        shading_resolve(&self->shading, context, self->stamper.request, picture);
    else
        pass_cover(context->gpu,
                   &(Pass){&cover_programs[PROGRAM_COVER_RESOLVE], PASS_PARAMETERS(pass),
                           .textures = {&self->mean}, .images = {picture}},
                   picture->width, picture->height);
}

static void iterate_read(void *instance, float *values) {
    HutchinsonMethod *self = instance;
    Gpu *gpu = self->stamper.context.gpu;
    if (self->solid)
        shading_read_distances(&self->shading, gpu, &self->stamper.request->view, values);
    else
        image_read(gpu, &self->mean, GL_RED, GL_FLOAT, values);
}

static Resource *iterate_depth(void *instance) {
    HutchinsonMethod *self = instance;
    return self->solid ? &self->shading.depth : NULL;
}

static void iterate_warnings(void *instance, Text *warnings) {
    const Stamper *stamper = &((HutchinsonMethod *)instance)->stamper;
    if (stamper->crowded)
        text_printf(warnings,
                    "this iterate has too many overlapping pieces to draw them all, so "
                    "some stand for others nearby, and the outline may fall short%s",
                    stamper->shortened ? "; " : "");
    if (stamper->shortened)
        text_printf(warnings, "the address goes over 1e13 times deeper than this iterate's pieces, "
                              "so its last maps are ignored; raise --steps");
}

const Method hutchinson_method = {
    .name = "iterates",
    .programs = {stamp_programs, cover_programs, key_programs, shading_programs},
    .spp = 16,
    .draft_spp = 1,
    .create = iterate_create,
    .destroy = iterate_destroy,
    .begin = iterate_begin,
    .add = iterate_add,
    .resolve = iterate_resolve,
    .read = iterate_read,
    .depth = iterate_depth,
    .warnings = iterate_warnings};
