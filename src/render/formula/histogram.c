/* A system on the line: a chart of its density, or the bare measure of each column of pixels. */
#include "render/floats.h"
#include "render/formula/chart.h"
#include "render/formula/swarm.h"

#include <string.h>

enum { MOST_BARS = 240, TILE_ROUNDS = 8 };

typedef struct {
    Swarm swarm;
    const Sitting *sitting;
    View row; /* one pixel a bin */
    Chart chart;
} Histogram;

static void *histogram_create(const Studio *studio) {
    Histogram *self = NEW(Histogram, 1);
    swarm_open(&self->swarm, studio);
    return self;
}

static void histogram_destroy(void *painter) {
    Histogram *self = painter;
    swarm_close(&self->swarm);
    free(self);
}

static void histogram_begin(void *painter, const Sitting *sitting) {
    Histogram *self = painter;
    const View *view = &sitting->view;
    const Affine *frame = &view->camera.frame;
    self->sitting = sitting;
    double width = 1 / hypot(frame->row[0].x, frame->row[0].y);
    double center = -affine_pull(frame, frame->shift).x * width * width;
    Chart *chart = &self->chart;
    *chart = (Chart){center - width / 2, center + width / 2};
    if (sitting->purpose == PURPOSE_PICTURE) {
        chart->bin = chart_round(width / clamp(view->width / 5.0, 8, MOST_BARS));
        chart->first = floor(chart->low / chart->bin) * chart->bin;
        chart->count =
            (int)clamp(ceil((chart->high - chart->first) / chart->bin), 1, MOST_BARS + 2);
        self->row = view_make(&view->camera, chart->count, 1);
    } else {
        chart->bin = width / view->width;
        chart->first = chart->low + view->window.x * chart->bin;
        self->row = view_make(&view->camera, view->width, 1);
        self->row.window.width = view->window.width;
    }
    /* An atom at 0, on the edge between two bins, must go to the right one despite rounding. */
    double origin = -chart->first / chart->bin;
    origin = fabs(origin - round(origin)) < 1e-6 ? round(origin) : origin;
    Affine seen = {.row = {vec(1 / chart->bin, 0, 0)}, .shift = vec(origin, 0.5, 1)};
    rows_store(self->swarm.pass.rows, &seen);
    self->swarm.pass.depths = float4_make(vec(0, 2, 1), 0);
    Sitting own = *sitting;
    if (sitting->role != ROLE_WHOLE)
        own.seed = self->swarm.studio.scene->settings.seed;
    swarm_begin(&self->swarm, &own, &self->row);
}

static double histogram_add(void *painter, double samples) {
    Histogram *self = painter;
    if (self->sitting->role == ROLE_WHOLE)
        return swarm_add(&self->swarm, samples);
    /* Every tile draws the same samples, so that all show the same chart. */
    for (int round = 0; round < TILE_ROUNDS; round++)
        swarm_add(&self->swarm, INFINITY);
    return greater(samples, self->sitting->samples);
}

static void histogram_develop(void *painter, Resource *picture) {
    Histogram *self = painter;
    Swarm *swarm = &self->swarm;
    Gpu *gpu = swarm->studio.gpu;
    const Look *look = &swarm->studio.scene->look;
    uint32_t words[2][MOST_BARS + 2][4] = {0};
    size_t bytes = sizeof(Uint4) * (size_t)self->chart.count;
    buffer_read(gpu, &swarm->sums.low, words[0], bytes);
    buffer_read(gpu, &swarm->sums.high, words[1], bytes);
    swarm_count(swarm);
    Bar bars[MOST_BARS + 2];
    for (int i = 0; i < self->chart.count; i++) {
        double sums[4];
        for (int channel = 0; channel < 4; channel++)
            sums[channel] = words[0][i][channel] + 0x1p32 * words[1][i][channel];
        bars[i].share = sums[3] / greater(swarm->sums.total, 1);
        bars[i].color = swarm->pass.tinting == TINT_COLOR
                            ? vec_scale(vec(sums[0], sums[1], sums[2]), 1 / greater(sums[3], 1))
                            : palette_at(&look->palette, (i + 0.5) / self->chart.count);
    }
    Sheet sheet = sheet_new(self->sitting->view.window);
    chart_draw(&self->chart, bars, &self->sitting->view, look->ground, &sheet);
    image_upload(gpu, picture, GL_RGBA, GL_FLOAT, sheet.pixels);
    free(sheet.pixels);
}

static void histogram_read(void *painter, float *values) {
    Histogram *self = painter;
    const Box *window = &self->sitting->view.window;
    swarm_count(&self->swarm);
    sums_read(&self->swarm.sums, self->swarm.studio.gpu, &(Sitting){self->row}, values);
    for (size_t y = 1, width = (size_t)window->width; y < (size_t)window->height; y++)
        memcpy(values + y * width, values, width * sizeof *values);
}

static void histogram_confess(void *painter, Text *caveats) {
    Histogram *self = painter;
    swarm_confess(&self->swarm, &self->sitting->view, caveats);
}

const Painter histogram_painter = {.spp = 16,
                                   .draft_spp = 1,
                                   .create = histogram_create,
                                   .destroy = histogram_destroy,
                                   .begin = histogram_begin,
                                   .add = histogram_add,
                                   .develop = histogram_develop,
                                   .read = histogram_read,
                                   .confess = histogram_confess};
