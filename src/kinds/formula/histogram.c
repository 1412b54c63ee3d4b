/* A system on the line: a chart of its density, or the raw measure of each column of pixels. */
#include "kinds/formula/bins.h"
#include "kinds/formula/kind.h"
#include "kinds/formula/walkers.h"
#include "render/floats.h"

#include <string.h>

enum { TILE_ROUNDS = 32 };

/* The walkers are chosen as for at most this many samples. They all add to the same few bins, so
 * more would only wait for each other. */
static const double MAX_PLANNED_SAMPLES = 1 << 26;

typedef struct {
    FormulaWalkers walkers;
    const RenderRequest *request;
    View row; /* one pixel a bin */
    Chart chart;
    HistogramBins bins;
    ChartImage image;
    LabelFont font;
    double drawn, reported; /* samples of this request, and those that `add` has returned */
} Histogram;

static void *histogram_create(const RenderContext *context) {
    Histogram *self = NEW(Histogram, 1);
    walkers_open(&self->walkers, context);
    return self;
}

static void histogram_destroy(void *instance) {
    Histogram *self = instance;
    walkers_close(&self->walkers);
    bins_free(&self->bins);
    chart_image_free(&self->image);
    font_library_free(self->font.library);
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
        chart_label_font_open(&self->font);
        chart->bin = nice_number_ceil(width / clamp(view->width / 5.0, 8, MAX_BARS));
        chart->first = floor(chart->low / chart->bin) * chart->bin;
        chart->count = (int)clamp(ceil((chart->high - chart->first) / chart->bin), 1, MAX_BINS);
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
    own.view = self->row;
    own.samples =
        request->role == ROLE_WHOLE ? double_min(request->samples, MAX_PLANNED_SAMPLES) : 0;
    if (request->role != ROLE_WHOLE)
        own.seed = self->walkers.context.scene->settings.seed;
    walkers_begin(&self->walkers, &own, false);
    self->drawn = self->reported = 0;
    self->bins.version++;
}

/* The chart's scale follows bins that are late, so a resting picture's last round is reported only
 * once its bins have arrived. */
static double resting_add(Histogram *self, double samples) {
    double enough = 0.99 * self->request->samples;
    if (self->drawn < enough) {
        self->drawn += walkers_add(&self->walkers, samples);
        self->bins.version++;
    }
    if (self->drawn >= enough && !bins_update(&self->bins, &self->walkers, &self->chart))
        return 0;
    double round = self->drawn - self->reported;
    self->reported = self->drawn;
    return round;
}

static double histogram_add(void *instance, double samples) {
    Histogram *self = instance;
    if (gpu_is_live(self->walkers.context.gpu) && !self->request->draft)
        return resting_add(self, samples);
    self->bins.version++;
    if (self->request->role == ROLE_WHOLE)
        return walkers_add(&self->walkers, samples);
    /* Every tile draws the same samples, so that all show the same chart. */
    for (int round = 0; round < TILE_ROUNDS; round++)
        walkers_add(&self->walkers, INFINITY);
    return double_max(samples, self->request->samples);
}

static void histogram_resolve(void *instance, Resource *picture) {
    Histogram *self = instance;
    const View *view = &self->request->view;
    ChartBar bars[MAX_BINS];
    bins_update(&self->bins, &self->walkers, &self->chart);
    bins_to_bars(&self->bins, &self->walkers, &self->chart, bars);
    chart_image_begin(&self->image, view->window);
    chart_draw(&self->chart, bars, view, self->walkers.context.scene->look.background_kind,
               &self->font, &self->image);
    chart_image_render(&self->image, &self->walkers, picture);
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
    if (self->request->purpose == PURPOSE_PICTURE && !self->font.library)
        text_printf(warnings,
                    "%sno font was found, so the chart has no numbers; install one, such as "
                    "fonts-dejavu-core",
                    warnings->length ? "; " : "");
}

const Method histogram_method = {.name = "histogram",
                                 .programs = {walker_programs, sums_programs, chart_programs},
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
