/* A system on the line: a chart of its density, or the raw measure of each column of pixels. */
#include "kinds/formula/chart.h"
#include "kinds/formula/chart_label.h"
#include "kinds/formula/kind.h"
#include "kinds/formula/walkers.h"
#include "render/floats.h"

#include <string.h>

enum { MAX_BARS = 240, TILE_ROUNDS = 8 };

typedef struct {
    FormulaWalkers walkers;
    const RenderRequest *request;
    View row; /* one pixel a bin */
    Chart chart;
    FontLibrary *font; /* NULL until the first chart, or if the system has no font */
    bool font_sought;
} Histogram;

static void *histogram_create(const RenderContext *context) {
    Histogram *self = NEW(Histogram, 1);
    walkers_open(&self->walkers, context);
    return self;
}

static void histogram_destroy(void *instance) {
    Histogram *self = instance;
    walkers_close(&self->walkers);
    font_library_free(self->font);
    free(self);
}

static void histogram_begin(void *instance, const RenderRequest *request) {
    Histogram *self = instance;
    const View *view = &request->view;
    const Affine *frame = &view->camera.frame;
    self->request = request;
    double width = 1 / hypot(frame->row[0].x, frame->row[0].y);
    double center = -affine_apply_transpose(frame, frame->shift).x * width * width;
    Chart *chart = &self->chart;
    *chart = (Chart){center - width / 2, center + width / 2};
    if (request->purpose == PURPOSE_PICTURE) {
        if (!self->font_sought)
            self->font = chart_label_font_open();
        self->font_sought = true;
        chart->bin = nice_number_ceil(width / clamp(view->width / 5.0, 8, MAX_BARS));
        chart->first = floor(chart->low / chart->bin) * chart->bin;
        chart->count = (int)clamp(ceil((chart->high - chart->first) / chart->bin), 1, MAX_BARS + 2);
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
    Affine to_pixels = {.row = {vec(1 / chart->bin, 0, 0)}, .shift = vec(origin, 0.5, 1)};
    rows_store(self->walkers.pass.rows, &to_pixels);
    self->walkers.pass.depths = float4_make(vec(0, 2, 1), 0);
    RenderRequest own = *request;
    if (request->role != ROLE_WHOLE)
        own.seed = self->walkers.context.scene->settings.seed;
    walkers_begin(&self->walkers, &own, &self->row);
}

static double histogram_add(void *instance, double samples) {
    Histogram *self = instance;
    if (self->request->role == ROLE_WHOLE)
        return walkers_add(&self->walkers, samples);
    /* Every tile draws the same samples, so that all show the same chart. */
    for (int round = 0; round < TILE_ROUNDS; round++)
        walkers_add(&self->walkers, INFINITY);
    return double_max(samples, self->request->samples);
}

static void histogram_resolve(void *instance, Resource *picture) {
    Histogram *self = instance;
    FormulaWalkers *walkers = &self->walkers;
    Gpu *gpu = walkers->context.gpu;
    const Look *look = &walkers->context.scene->look;
    uint32_t words[2][MAX_BARS + 2][4] = {0};
    size_t bytes = sizeof(Uint4) * (size_t)self->chart.count;
    buffer_read(gpu, &walkers->sums.low, words[0], bytes);
    buffer_read(gpu, &walkers->sums.high, words[1], bytes);
    walkers_update_total(walkers);
    ChartBar bars[MAX_BARS + 2];
    for (int i = 0; i < self->chart.count; i++) {
        double sums[4];
        for (int channel = 0; channel < 4; channel++)
            sums[channel] = words[0][i][channel] + 0x1p32 * words[1][i][channel];
        bars[i].share = sums[3] / double_max(walkers->sums.total, 1);
        bars[i].color = walkers->pass.tinting == TINT_COLOR
                            ? vec_scale(vec(sums[0], sums[1], sums[2]), 1 / double_max(sums[3], 1))
                            : palette_at(&look->palette, (i + 0.5) / self->chart.count);
    }
    ChartImage image = chart_image_new(self->request->view.window);
    chart_draw(&self->chart, bars, &self->request->view, look->background_kind, self->font, &image);
    image_upload(gpu, picture, GL_RGBA, GL_FLOAT, image.pixels);
    free(image.pixels);
}

static void histogram_read(void *instance, float *values) {
    Histogram *self = instance;
    const Box *window = &self->request->view.window;
    walkers_update_total(&self->walkers);
    sums_read(&self->walkers.sums, self->walkers.context.gpu, &(RenderRequest){self->row}, values);
    for (size_t y = 1, width = (size_t)window->width; y < (size_t)window->height; y++)
        memcpy(values + y * width, values, width * sizeof *values);
}

static void histogram_warnings(void *instance, Text *warnings) {
    Histogram *self = instance;
    walkers_warnings(&self->walkers, &self->request->view, warnings);
    if (self->request->purpose == PURPOSE_PICTURE && !self->font)
        text_printf(warnings,
                    "%sno font was found, so the chart has no numbers; install one, such as "
                    "fonts-dejavu-core",
                    warnings->length ? "; " : "");
}

const Method histogram_method = {.name = "histogram",
                                 .programs = {walker_programs, sums_programs},
                                 .spp = 16,
                                 .draft_spp = 1,
                                 .diagram = true,
                                 .create = histogram_create,
                                 .destroy = histogram_destroy,
                                 .begin = histogram_begin,
                                 .add = histogram_add,
                                 .resolve = histogram_resolve,
                                 .read = histogram_read,
                                 .warnings = histogram_warnings};
