/* A Julia set by inverse iteration: the chaos game of the two maps z -> +-sqrt(z - c). */
#include "analysis/quadratic.h"
#include "complex_layouts.h"
#include "gpu/pass.h"
#include "render/complex/guide.h"
#include "render/floats.h"
#include "render/painter.h"
#include "render/sums.h"

enum {
    WARMING_STEPS = 256,
    LONGEST_WALK = 256,           /* steps a dispatch */
    SAMPLES_A_STEP = 2 * WALKERS, /* each plots both roots */
};

static const double GUIDE_MARGIN = 1.03, STROKE_RADIUS = 0.7, NOTABLE_ZOOM = 30;

typedef struct {
    Studio studio;
    const Sitting *sitting;
    WalkPass walk;
    Resource guide, walkers;
    Sums sums;
} Inverse;

static void walkers_walk(Inverse *self, WalkPass walk) {
    pass_dispatch(self->studio.gpu,
                  &(Pass){PROGRAM_WALK, PASS_PARAMETERS(walk),
                          .textures = {&self->guide, self->studio.palette},
                          .storage = {&self->sums.low, &self->sums.high, &self->walkers}},
                  WALKERS / ORBIT_GROUP, 1);
}

static void *inverse_create(const Studio *studio) {
    Inverse *self = NEW(Inverse, 1);
    self->studio = *studio;
    Vec3 c = studio->scene->model->quadratic.c, corner = studio->scene->subject.high;
    double radius = greater(corner.x, corner.y);
    self->walk.plane = float4_make(vec(c.x, c.y, GUIDE_MARGIN * radius), radius);
    float *guide = guide_make(c, GUIDE_MARGIN * radius);
    image_reserve(studio->gpu, &self->guide, GL_R32F, GUIDE_SIDE, GUIDE_SIDE);
    image_upload(studio->gpu, &self->guide, GL_RED, GL_FLOAT, guide);
    free(guide);
    return self;
}

static void inverse_destroy(void *painter) {
    Inverse *self = painter;
    resource_free(&self->guide);
    resource_free(&self->walkers);
    sums_free(&self->sums);
    free(self);
}

/* They start on the set, and spread over it unseen, in a window of no size. */
static void walkers_start(Inverse *self) {
    Float4 *walkers = NEW(Float4, WALKERS);
    Float4 start = float4_make(julia_fixed_point(self->studio.scene->model->quadratic.c), 0);
    for (int i = 0; i < WALKERS; i++)
        walkers[i] = start;
    buffer_upload(self->studio.gpu, &self->walkers, GL_NONE, walkers, sizeof(Float4[WALKERS]));
    free(walkers);
    walkers_walk(
        self,
        (WalkPass){.plane = self->walk.plane, .steps = WARMING_STEPS, .seed = self->walk.seed});
}

static void inverse_begin(void *painter, const Sitting *sitting) {
    Inverse *self = painter;
    const View *view = &sitting->view;
    self->sitting = sitting;
    sums_clear(&self->sums, self->studio.gpu, &sitting->view);
    const Affine *frame = &view->camera.frame;
    Vec3 middle = vec(view->width / 2.0 - view->window.x, view->height / 2.0 - view->window.y, 0);
    for (int i = 0; i < 2; i++)
        self->walk.rows[i] = float4_make(vec_scale(frame->row[i], view->scale),
                                         frame->shift.at[i] * view->scale + middle.at[i]);
    self->walk.width = view->window.width;
    self->walk.height = view->window.height;
    self->walk.seed = (uint32_t)hash_mix(sitting->seed + 1);
    double stroke = STROKE_RADIUS * self->studio.scene->look.stroke;
    self->walk.spread = sitting->purpose == PURPOSE_PICTURE
                            ? (float)(stroke * greater(view->width / NOMINAL_PIXELS, 1))
                            : 0;
    if (!sitting->draft || !self->walkers.buffer)
        walkers_start(self);
}

static double inverse_add(void *painter, double samples) {
    Inverse *self = painter;
    self->walk.steps = (int)clamp(round(samples / SAMPLES_A_STEP), 1, LONGEST_WALK);
    self->walk.seed++;
    walkers_walk(self, self->walk);
    double drawn = (double)self->walk.steps * SAMPLES_A_STEP;
    self->sums.total += drawn * WALKER_MASS;
    return drawn;
}

static void inverse_develop(void *painter, Resource *picture) {
    Inverse *self = painter;
    sums_develop(&self->sums, &self->studio, self->sitting, 0, picture);
}

static void inverse_read(void *painter, float *values) {
    Inverse *self = painter;
    sums_read(&self->sums, self->studio.gpu, self->sitting, values);
}

static void inverse_confess(void *painter, Text *caveats) {
    const Inverse *self = painter;
    if (scene_base_radius(self->studio.scene, &self->sitting->view.camera) > NOTABLE_ZOOM)
        text_printf(caveats, "inverse iteration walks the whole Julia set, so few samples land in "
                             "a view this close; use --method escape");
}

const Painter inverse_painter = {.spp = 16,
                                 .draft_spp = 1,
                                 .create = inverse_create,
                                 .destroy = inverse_destroy,
                                 .begin = inverse_begin,
                                 .add = inverse_add,
                                 .develop = inverse_develop,
                                 .read = inverse_read,
                                 .confess = inverse_confess};
