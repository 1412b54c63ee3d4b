/* The density of a system of formula maps, flat or as a glow in perspective. */
#include "render/floats.h"
#include "render/formula/swarm.h"

static const double STROKE_RADIUS = 0.5;

typedef struct {
    Swarm swarm;
    const Sitting *sitting;
} Haze;

static void *haze_create(const Studio *studio) {
    Haze *self = NEW(Haze, 1);
    swarm_open(&self->swarm, studio);
    return self;
}

static void haze_destroy(void *painter) {
    Haze *self = painter;
    swarm_close(&self->swarm);
    free(self);
}

static void haze_begin(void *painter, const Sitting *sitting) {
    Haze *self = painter;
    const View *view = &sitting->view;
    SwarmPass *pass = &self->swarm.pass;
    self->sitting = sitting;
    bool deep = view->camera.perspective, picture = sitting->purpose == PURPOSE_PICTURE;
    Affine lens = affine_scaling(vec(view->scale, view->scale, deep));
    lens.shift.z = !deep;
    Affine seen = affine_compose(&lens, &view->camera.frame);
    rows_store(pass->rows, &seen);
    double stroke = STROKE_RADIUS * self->swarm.studio.scene->look.stroke *
                    greater(view->width / NOMINAL_PIXELS, 1);
    pass->lens = float4_make(vec(view->width / 2.0 - view->window.x,
                                 view->height / 2.0 - view->window.y, picture ? stroke : 0),
                             picture ? view->aperture * view->scale : 0);
    pass->depths =
        deep ? float4_make(vec(greater(view->near, view->clip), view->far, view->clearance),
                           picture ? view->fog : 0)
             : float4_make(vec(0, 2, 1), 0);
    swarm_begin(&self->swarm, sitting, view);
    self->swarm.sums.layering = 0.5;
}

static double haze_add(void *painter, double samples) {
    Haze *self = painter;
    /* Walkers cover the whole picture, and only the window's part of their samples counts. */
    const View *view = &self->sitting->view;
    double part = view_pixels(view) / view->width / view->height;
    return part * swarm_add(&self->swarm, samples / part);
}

static void haze_develop(void *painter, Resource *picture) {
    Haze *self = painter;
    swarm_count(&self->swarm);
    sums_develop(&self->swarm.sums, &self->swarm.studio, self->sitting, 0, picture);
}

static void haze_read(void *painter, float *values) {
    Haze *self = painter;
    swarm_count(&self->swarm);
    sums_read(&self->swarm.sums, self->swarm.studio.gpu, self->sitting, values);
}

static void haze_confess(void *painter, Text *caveats) {
    Haze *self = painter;
    swarm_confess(&self->swarm, &self->sitting->view, caveats);
}

const Painter formula_painter = {.spp = 48,
                                 .draft_spp = 1,
                                 .create = haze_create,
                                 .destroy = haze_destroy,
                                 .begin = haze_begin,
                                 .add = haze_add,
                                 .develop = haze_develop,
                                 .read = haze_read,
                                 .confess = haze_confess};
