/* The density of a system of formula maps, flat or as a glow in perspective. */
#include "kinds/formula/kind.h"
#include "kinds/formula/walkers.h"
#include "render/floats.h"

static const double STROKE_RADIUS = 0.5;

typedef struct {
    Walkers swarm;
    const RenderRequest *request;
} FormulaDensity;

static void *formula_create(const RenderContext *context) {
    FormulaDensity *self = NEW(FormulaDensity, 1);
    walkers_open(&self->swarm, context);
    return self;
}

static void formula_destroy(void *instance) {
    FormulaDensity *self = instance;
    walkers_close(&self->swarm);
    free(self);
}

static void formula_begin(void *instance, const RenderRequest *request) {
    FormulaDensity *self = instance;
    const View *view = &request->view;
    SwarmPass *pass = &self->swarm.pass;
    self->request = request;
    bool deep = view->camera.perspective, picture = request->purpose == PURPOSE_PICTURE;
    Affine lens = affine_scaling(vec(view->scale, view->scale, deep));
    lens.shift.z = !deep;
    Affine seen = affine_compose(&lens, &view->camera.frame);
    rows_store(pass->rows, &seen);
    double stroke = STROKE_RADIUS * self->swarm.context.scene->look.stroke *
                    double_max(view->width / NOMINAL_PIXELS, 1);
    pass->lens = float4_make(vec(view->width / 2.0 - view->window.x,
                                 view->height / 2.0 - view->window.y, picture ? stroke : 0),
                             picture ? view->aperture * view->scale : 0);
    pass->depths =
        deep ? float4_make(vec(double_max(view->near, view->clip), view->far, view->clearance),
                           picture ? view->fog : 0)
             : float4_make(vec(0, 2, 1), 0);
    walkers_begin(&self->swarm, request, view);
    self->swarm.sums.layering = 0.5;
}

static double formula_add(void *instance, double samples) {
    FormulaDensity *self = instance;
    /* Walkers cover the whole picture, and only the window's part of their samples counts. */
    const View *view = &self->request->view;
    double part = view_pixels(view) / view->width / view->height;
    return part * walkers_add(&self->swarm, samples / part);
}

static void haze_resolve(void *instance, Resource *picture) {
    FormulaDensity *self = instance;
    walkers_count(&self->swarm);
    sums_resolve(&self->swarm.sums, &self->swarm.context, self->request, 0, picture);
}

static void formula_read(void *instance, float *values) {
    FormulaDensity *self = instance;
    walkers_count(&self->swarm);
    sums_read(&self->swarm.sums, self->swarm.context.gpu, self->request, values);
}

static void formula_warnings(void *instance, Text *warnings) {
    FormulaDensity *self = instance;
    swarm_warnings(&self->swarm, &self->request->view, warnings);
}

const Method formula_method = {.name = "formula density",
                               .programs = {walker_programs, sums_programs},
                               .meters = true,
                               .tiling = TILING_UNCULLED_PRORATED,
                               .stroke_radius = STROKE_RADIUS,
                               .spp = 48,
                               .draft_spp = 1,
                               .create = formula_create,
                               .destroy = formula_destroy,
                               .begin = formula_begin,
                               .add = formula_add,
                               .resolve = haze_resolve,
                               .read = formula_read,
                               .warnings = formula_warnings};
