/* Hutchinson iterates: the mean of several takes, each through its own point of the pixel. */
#include "gpu/pass.h"
#include "render/hutchinson/stamper.h"
#include "render/shading.h"

typedef struct {
    Stamper stamper;
    bool solid; /* lit surfaces or depths; otherwise coverage */
    Shading shading;
    Resource mean; /* of the coverage and its light */
    int takes;
} Iterate;

static void *iterate_create(const Studio *studio) {
    Iterate *self = NEW(Iterate, 1);
    stamper_open(&self->stamper, studio);
    return self;
}

static void iterate_destroy(void *painter) {
    Iterate *self = painter;
    stamper_close(&self->stamper);
    shading_free(&self->shading);
    resource_free(&self->mean);
    free(self);
}

static void iterate_begin(void *painter, const Sitting *sitting) {
    Iterate *self = painter;
    const Studio *studio = &self->stamper.studio;
    const View *view = &sitting->view;
    self->solid = view->camera.perspective && (sitting->purpose == PURPOSE_PICTURE ||
                                               studio->scene->settings.channel == CHANNEL_DEPTH);
    self->takes = 0;
    stamper_begin(&self->stamper, sitting);
    if (self->solid)
        shading_begin(&self->shading, studio->gpu, view, false);
    else
        image_reserve(studio->gpu, &self->mean, GL_RGBA32F, view->window.width,
                      view->window.height);
}

/* Each axis has its takes at the middles of equal parts of the pixel, so that upright and level
 * edges are as exact as that many takes can be. The digits of the count, reversed, give x; y is
 * the same for a linear scrambling of those digits, which is Sobol's second sequence. */
static void jitter_spread(View *take, int index, double planned) {
    double offset = 0.5 / exp2(ceil(log2(clamp(planned, 1, MOST_TAKES)))) - 0.5;
    unsigned x = 0, y = 0;
    for (unsigned bit = 128, row = 128; index; index >>= 1, bit >>= 1, row ^= row >> 1) {
        x ^= index & 1 ? bit : 0;
        y ^= index & 1 ? row : 0;
    }
    take->jitter[0] = fmod(x / 256.0 + 0.5, 1) + offset;
    take->jitter[1] = fmod(y / 256.0 + 0.5, 1) + offset;
}

static bool iterate_take(Iterate *self) {
    Stamper *stamper = &self->stamper;
    const Sitting *sitting = stamper->sitting;
    const Box *window = &sitting->view.window;
    Gpu *gpu = stamper->studio.gpu;
    View take = self->solid ? take_view(sitting, self->takes) : sitting->view;
    double planned = sitting->samples / view_pixels(&take);
    if (!self->solid && !sitting->draft && planned > 1)
        jitter_spread(&take, self->takes, planned);
    bool seen = stamper_take(stamper, &take);
    self->takes++;
    KeysPass unpack = {stamper->code, window->width, window->height};
    CoverPass cover = {(1 << stamper->code.color_bits) - 1, 1.0f / (float)self->takes};
    Pass pass = self->solid
                    ? (Pass){PROGRAM_KEYS_UNPACK, PASS_PARAMETERS(unpack),
                             .images = {&self->shading.depth, &self->shading.albedo}}
                    : (Pass){PROGRAM_COVER, PASS_PARAMETERS(cover), .images = {&self->mean}};
    pass.textures[0] = &stamper->keys;
    pass.textures[1] = &stamper->color_table;
    pass_cover(gpu, &pass, window->width, window->height);
    if (self->solid && sitting->purpose == PURPOSE_PICTURE)
        shading_add_take(&self->shading, &stamper->studio, sitting);
    return seen;
}

/* A round is one take. A draft and a depth have only one. */
static double iterate_add(void *painter, double samples) {
    Iterate *self = painter;
    const Sitting *sitting = self->stamper.sitting;
    bool single = sitting->draft || (self->solid && sitting->purpose != PURPOSE_PICTURE);
    (void)samples;
    return self->takes < (single ? 1 : MOST_TAKES) && iterate_take(self)
               ? view_pixels(&sitting->view)
               : INFINITY;
}

static void iterate_develop(void *painter, Resource *picture) {
    Iterate *self = painter;
    const Studio *studio = &self->stamper.studio;
    CoverPass pass = {.gain = (float)studio->scene->look.gain};
    if (self->solid)
        shading_develop(&self->shading, studio, self->stamper.sitting, picture);
    else
        pass_cover(studio->gpu,
                   &(Pass){PROGRAM_COVER_DEVELOP, PASS_PARAMETERS(pass), .textures = {&self->mean},
                           .images = {picture}},
                   picture->width, picture->height);
}

static void iterate_read(void *painter, float *values) {
    Iterate *self = painter;
    Gpu *gpu = self->stamper.studio.gpu;
    if (self->solid)
        shading_read_distances(&self->shading, gpu, &self->stamper.sitting->view, values);
    else
        image_read(gpu, &self->mean, GL_RED, GL_FLOAT, values);
}

static Resource *iterate_depth(void *painter) {
    Iterate *self = painter;
    return self->solid ? &self->shading.depth : NULL;
}

static void iterate_confess(void *painter, Text *caveats) {
    const Stamper *stamper = &((Iterate *)painter)->stamper;
    if (stamper->crowded)
        text_printf(caveats,
                    "this iterate has too many overlapping pieces to draw them all, so "
                    "some stand for others nearby, and the outline may fall short%s",
                    stamper->shortened ? "; " : "");
    if (stamper->shortened)
        text_printf(caveats, "the address goes over 1e13 times deeper than this iterate's pieces, "
                             "so its last maps are ignored; raise --steps");
}

const Painter hutchinson_painter = {.spp = 16,
                                    .draft_spp = 1,
                                    .create = iterate_create,
                                    .destroy = iterate_destroy,
                                    .begin = iterate_begin,
                                    .add = iterate_add,
                                    .develop = iterate_develop,
                                    .read = iterate_read,
                                    .depth = iterate_depth,
                                    .confess = iterate_confess};
