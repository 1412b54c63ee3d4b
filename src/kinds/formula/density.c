/* The density of a system of formula maps, flat or as a glow in perspective. */
#include "kinds/formula/kind.h"
#include "kinds/formula/walkers.h"
#include "render/floats.h"

static const double STROKE_RADIUS = 0.5;

typedef struct {
    FormulaWalkers walkers;
    const RenderRequest *request;
} FormulaDensity;

static void *formula_create(const RenderContext *context) {
    FormulaDensity *self = NEW(FormulaDensity, 1);
    walkers_open(&self->walkers, context);
    return self;
}

static void formula_destroy(void *instance) {
    FormulaDensity *self = instance;
    walkers_close(&self->walkers);
    free(self);
}

static void formula_begin(void *instance, const RenderRequest *request) {
    FormulaDensity *self = instance;
    const View *view = &request->view;
    FormulaPass *pass = &self->walkers.pass;
    self->request = request;
    bool perspective = view->camera.perspective, picture = request->purpose == PURPOSE_PICTURE;
    Affine lens = affine_scaling(vec(view->scale, view->scale, perspective));
    lens.shift.z = !perspective;
    Affine to_pixels = affine_compose(&lens, &view->camera.frame);
    rows_store(pass->rows, &to_pixels);
    double stroke = STROKE_RADIUS * self->walkers.context.scene->look.stroke *
                    double_max(view->width / NOMINAL_PIXELS, 1);
    pass->lens = float4_make(vec(view->width / 2.0 - view->window.x,
                                 view->height / 2.0 - view->window.y, picture ? stroke : 0),
                             picture ? view->aperture * view->scale : 0);
    pass->depths =
        perspective
            ? float4_make(vec(double_max(view->near, view->clip), view->far, view->clearance),
                          picture ? view->fog : 0)
            : float4_make(vec(0, 2, 1), 0);
    walkers_begin(&self->walkers, request, view);
    self->walkers.sums.layering = 0.5;
}

static double formula_add(void *instance, double samples) {
    FormulaDensity *self = instance;
    /* Walkers cover the whole picture, and only the window's part of their samples counts. */
    const View *view = &self->request->view;
    double part = view_pixels(view) / view->width / view->height;
    return part * walkers_add(&self->walkers, samples / part);
}

static void formula_resolve(void *instance, Resource *picture) {
    FormulaDensity *self = instance;
    walkers_update_total(&self->walkers);
    sums_resolve(&self->walkers.sums, &self->walkers.context, self->request, 0, picture);
}

static void formula_read(void *instance, float *values) {
    FormulaDensity *self = instance;
    walkers_update_total(&self->walkers);
    sums_read(&self->walkers.sums, self->walkers.context.gpu, self->request, values);
}

static void formula_warnings(void *instance, Text *warnings) {
    FormulaDensity *self = instance;
    walkers_warnings(&self->walkers, &self->request->view, warnings);
}

const Method formula_method = {.name = "formula density",
                               .programs = {walker_programs, sums_programs},
                               .meters = true,
                               .tiling = TILING_UNCULLED_PRORATED,
                               .stroke_radius = STROKE_RADIUS,
                               .spp = 48,
                               .draft_spp = 1,
                               .max_draft_spp = 128,
                               .create = formula_create,
                               .destroy = formula_destroy,
                               .begin = formula_begin,
                               .add = formula_add,
                               .resolve = formula_resolve,
                               .read = formula_read,
                               .warnings = formula_warnings};
