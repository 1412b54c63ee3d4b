/* A Julia set by inverse iteration: the chaos game of the two maps z -> +-sqrt(z - c). */
#include "complex_layouts.h"
#include "gpu/pass.h"
#include "kinds/complex/importance_map.h"
#include "kinds/complex/kind.h"
#include "kinds/complex/quadratic.h"
#include "render/floats.h"
#include "render/method.h"
#include "render/sums.h"

static const Program inverse_programs[] = {
    {"walk", "complex_layouts.h complex_sqrt.glsl complex_walk.comp"}, {0}};

enum {
    BURN_IN_STEPS = 256,
    MAX_DISPATCH_STEPS = 256, /* per walker */
    MIN_WALKERS = 1 << 14,
    MAX_WALKERS = 1 << 18,
    MIN_WALKER_SAMPLES = 128, /* a GPU gets more walkers only while each has this many to plot */
};

/* An upsampled poster resolves this radius, which is safely below the stroke's. */
static const double UPSAMPLED_RADIUS = 0.5;
static const double IMPORTANCE_MARGIN = 1.03, STROKE_RADIUS = 0.7, WARNING_ZOOM = 30;

typedef struct {
    RenderContext context;
    const RenderRequest *request;
    InversePass walk;
    Resource importance, walkers;
    int walker_count, started_count; /* those in use, and those that have had a burn-in */
    Sums sums;
} InverseIteration;

static void walkers_walk(InverseIteration *self, InversePass walk) {
    pass_dispatch(self->context.gpu,
                  &(Pass){inverse_programs, PASS_PARAMETERS(walk),
                          .textures = {&self->importance, self->context.palette},
                          .storage = {&self->sums.low, &self->sums.high, &self->walkers}},
                  self->walker_count / ORBIT_GROUP, 1);
}

static void *inverse_create(const RenderContext *context) {
    InverseIteration *self = NEW(InverseIteration, 1);
    self->context = *context;
    Vec3 c = model_quadratic(context->scene->model)->c, corner = context->scene->subject.high;
    double radius = double_max(corner.x, corner.y);
    self->walk.plane = float4_make(vec(c.x, c.y, IMPORTANCE_MARGIN * radius), radius);
    importance_map_make(context->gpu, &self->importance, c, IMPORTANCE_MARGIN * radius);
    return self;
}

static void inverse_destroy(void *instance) {
    InverseIteration *self = instance;
    resource_free(&self->importance);
    resource_free(&self->walkers);
    sums_free(&self->sums);
    free(self);
}

/* The walkers start at one point of the set, and spread over it during a burn-in that plots into an
 * empty window. */
static void walkers_start(InverseIteration *self) {
    Gpu *gpu = self->context.gpu;
    Vec3 start = julia_fixed_point(model_quadratic(self->context.scene->model)->c);
    buffer_reserve(gpu, &self->walkers, GL_NONE, sizeof(Float4) * (size_t)self->walker_count);
    walkers_walk(self,
                 (InversePass){.plane = self->walk.plane,
                               .steps = self->request->draft && !gpu->software ? BURN_IN_STEPS / 4
                                                                               : BURN_IN_STEPS,
                               .seed = self->walk.seed,
                               .restart = true,
                               .start_x = (float)start.x,
                               .start_y = (float)start.y});
    self->started_count = self->walker_count;
}

static void walkers_prepare(InverseIteration *self) {
    const Gpu *gpu = self->context.gpu;
    const RenderRequest *request = self->request;
    /* The drafts' walkers suit the device's speed, and restarting many would hold up a frame. */
    if (gpu_is_live(gpu) && !request->draft && self->walker_count > MIN_WALKERS)
        return;
    double wanted = gpu->software || (gpu_is_live(gpu) && !request->draft)
                        ? 0
                        : request->samples / MIN_WALKER_SAMPLES;
    self->walker_count = 1 << ilogb(clamp(wanted, MIN_WALKERS, MAX_WALKERS));
    if (!request->draft || self->walker_count > self->started_count)
        walkers_start(self);
}

static void inverse_begin(void *instance, const RenderRequest *request) {
    InverseIteration *self = instance;
    const View *view = &request->view;
    self->request = request;
    sums_clear(&self->sums, self->context.gpu, &request->view);
    const Affine *frame = &view->camera.frame;
    Vec3 middle = vec(view->width / 2.0 - view->window.x, view->height / 2.0 - view->window.y, 0);
    for (int i = 0; i < 2; i++)
        self->walk.rows[i] = float4_make(vec_scale(frame->row[i], view->scale),
                                         frame->shift.at[i] * view->scale + middle.at[i]);
    self->walk.width = view->window.width;
    self->walk.height = view->window.height;
    self->walk.seed = (uint32_t)hash_mix(request->seed + 1);
    double stroke = STROKE_RADIUS * self->context.scene->look.stroke;
    self->walk.spread = request->purpose == PURPOSE_PICTURE
                            ? (float)(stroke * double_max(view->width / NOMINAL_PIXELS, 1))
                            : 0;
    walkers_prepare(self);
}

static double inverse_add(void *instance, double samples) {
    InverseIteration *self = instance;
    double samples_per_step = 2.0 * self->walker_count; /* each plots both roots */
    self->walk.steps = (int)clamp(round(samples / samples_per_step), 1, MAX_DISPATCH_STEPS);
    self->walk.seed++;
    walkers_walk(self, self->walk);
    double drawn = self->walk.steps * samples_per_step;
    self->sums.total += drawn * INVERSE_SAMPLE_MASS;
    return drawn;
}

static void inverse_resolve(void *instance, Resource *picture) {
    InverseIteration *self = instance;
    sums_resolve(&self->sums, &self->context, self->request, 0, picture);
}

static void inverse_read(void *instance, float *values) {
    InverseIteration *self = instance;
    sums_read(&self->sums, self->context.gpu, self->request, values);
}

static Sums *inverse_sums(void *instance) {
    InverseIteration *self = instance;
    return &self->sums;
}

static void inverse_warnings(void *instance, Text *warnings) {
    const InverseIteration *self = instance;
    if (scene_base_radius(self->context.scene, &self->request->view.camera) > WARNING_ZOOM)
        text_printf(warnings, "inverse iteration walks the whole Julia set, so few samples land in "
                              "a view this close; use --method escape");
}

const Method inverse_method = {.name = "inverse iteration",
                               .programs = {inverse_programs, importance_programs, sums_programs},
                               .meters = true,
                               .tiling = TILING_UNCULLED,
                               .stroke_radius = UPSAMPLED_RADIUS,
                               .spp = 16,
                               .draft_spp = 1,
                               .max_draft_spp = 64,
                               .create = inverse_create,
                               .destroy = inverse_destroy,
                               .begin = inverse_begin,
                               .add = inverse_add,
                               .resolve = inverse_resolve,
                               .read = inverse_read,
                               .sums = inverse_sums,
                               .warnings = inverse_warnings};
