/* The density of a system of formula maps, flat or as a glow in perspective. */
#include "kinds/formula/kind.h"
#include "kinds/formula/walkers.h"
#include "render/flame_tone.h"
#include "render/floats.h"

static const double STROKE_RADIUS = 0.5;

typedef struct {
    FormulaWalkers walkers;
    const RenderRequest *request;
    int shard, shard_count;
    int rounds;
} FormulaDensity;

static void *formula_create(const RenderContext *context) {
    FormulaDensity *self = NEW(FormulaDensity, 1);
    self->shard_count = 1;
    walkers_open(&self->walkers, context);
    return self;
}

static void formula_destroy(void *instance) {
    FormulaDensity *self = instance;
    walkers_close(&self->walkers);
    free(self);
}

static void formula_rebind(void *instance, const RenderContext *context) {
    FormulaDensity *self = instance;
    walkers_rebind(&self->walkers, context);
}

static void formula_begin(void *instance, const RenderRequest *request) {
    FormulaDensity *self = instance;
    const View *view = &request->view;
    FormulaPass *pass = &self->walkers.pass;
    self->request = request;
    self->rounds = 0;
    bool perspective = view->camera.perspective, picture = request->purpose == PURPOSE_PICTURE;
    Affine lens = affine_scaling(vec(view->scale, view->scale, perspective));
    lens.shift.z = !perspective;
    Affine to_pixels = affine_compose(&lens, &view->camera.frame);
    rows_store(pass->rows, &to_pixels);
    double stroke = STROKE_RADIUS * self->walkers.context.scene->look.stroke *
                    double_max(view->width / NOMINAL_PIXELS, request_supersample(request));
    pass->lens = float4_make(vec(view->width / 2.0 - view->window.x,
                                 view->height / 2.0 - view->window.y, picture ? stroke : 0),
                             picture ? view->aperture * view->scale : 0);
    pass->depths =
        perspective
            ? float4_make(vec(double_max(view->near, view->clip), view->far, view->clearance),
                          picture ? view->fog : 0)
            : float4_make(vec(0, 2, 1), 0);
    walkers_begin(&self->walkers, request, true);
    if (self->shard_count > 1)
        walkers_branch(&self->walkers, (uint64_t)self->shard);
    self->walkers.sums.layering = 0.5;
}

static double formula_add(void *instance, double samples) {
    FormulaDensity *self = instance;
    /* Walkers cover the whole picture, and only the window's part of their samples counts. Each
     * shard's stand for those of all. */
    const View *view = &self->request->view;
    double part = self->shard_count * view_pixels(view) / view->width / view->height;
    self->rounds++;
    return part * walkers_add(&self->walkers, samples / part);
}

static void formula_resolve(void *instance, Resource *picture) {
    FormulaDensity *self = instance;
    walkers_update_total(&self->walkers);
    self->walkers.sums.samples = self->walkers.steps * self->walkers.tables.yield;
    sums_resolve(&self->walkers.sums, &self->walkers.context, self->request, 0, picture);
}

static void formula_read(void *instance, float *values) {
    FormulaDensity *self = instance;
    walkers_update_total(&self->walkers);
    sums_read(&self->walkers.sums, self->walkers.context.gpu, self->request, values);
}

static Sums *formula_sums(void *instance) {
    FormulaDensity *self = instance;
    return &self->walkers.sums;
}

static void formula_warnings(void *instance, Text *warnings) {
    FormulaDensity *self = instance;
    walkers_warnings(&self->walkers, &self->request->view, warnings);
}

static void formula_select_shard(void *instance, int index, int count) {
    FormulaDensity *self = instance;
    self->shard = index;
    self->shard_count = count;
}

static uint32_t *formula_save(void *instance, SumsProgress *progress) {
    FormulaDensity *self = instance;
    walkers_update_total(&self->walkers);
    *progress = (SumsProgress){self->walkers.sums.total * self->shard_count, 0, self->rounds};
    return sums_export(&self->walkers.sums, self->walkers.context.gpu, &self->request->view);
}

/* The walkers themselves are not saved, so they go on by other random steps. */
static void formula_restore(void *instance, const SumsProgress *progress, const uint32_t *words) {
    FormulaDensity *self = instance;
    FormulaWalkers *walkers = &self->walkers;
    self->rounds = progress->rounds;
    walkers_branch(walkers, ~(uint64_t)self->rounds);
    sums_import(&walkers->sums, walkers->context.gpu, &self->request->view, words);
    walkers->offered = progress->total;
    walkers->steps = progress->total / PACKED_UNIT;
}

static const ResumableSums resumable = {formula_select_shard, formula_save, formula_restore};

#define FORMULA_METHOD                                                                             \
    .programs = {walker_programs, learning_programs, sums_programs, flame_tone_programs},          \
    .has_flame_tone = true, .tiling = TILING_UNCULLED_PRORATED, .stroke_radius = STROKE_RADIUS,    \
    .draft_spp = 1, .max_draft_spp = 128, .resumable = &resumable, .create = formula_create,       \
    .destroy = formula_destroy, .rebind = formula_rebind, .begin = formula_begin,                  \
    .add = formula_add, .resolve = formula_resolve, .read = formula_read, .sums = formula_sums,    \
    .warnings = formula_warnings

const Method formula_method = {"formula density", FORMULA_METHOD, .spp = 48, .meters = true};
const Method flame_method = {"flame", FORMULA_METHOD, .spp = 200};
