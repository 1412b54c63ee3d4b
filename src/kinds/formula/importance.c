#include "kinds/formula/importance.h"

#include "gpu/pass.h"
#include "render/floats.h"

#define LAYOUTS "sums_layouts.h formula_layouts.h "

enum { PROGRAM_MEASURE, PROGRAM_NEED, PROGRAM_IMPORTANCE };
const Program learning_programs[] = {
    [PROGRAM_MEASURE] = {"formula-measure", LAYOUTS "formula_measure.comp"},
    [PROGRAM_NEED] = {"formula-need", LAYOUTS "formula_need.comp"},
    [PROGRAM_IMPORTANCE] = {"formula-importance", LAYOUTS "formula_importance.comp"},
    {0}};

enum {
    FLAT_POOL_CELLS = 1 << 13,
    SPATIAL_POOL_CELLS = 1 << 15,
    MAX_CELLS = 1 << 17,
    MAX_BLOCKS = 1 << 17,
    LEAST_PLOTTED = 8, /* samples in a pixel, under density estimation */
    NEED_PERIOD = 4,   /* in generations */
};

static const double SAMPLES_PER_BLOCK = 32; /* of the pilot, on average */
/* The least importance over the mean. It bounds the weights. */
static const double FLOOR_RATIO = 0.25;
/* The chance of plotting a sample of the root mean square need, if it were not capped at 1. */
static const double PLOT_RATIO = 2;
static const double IMPORTANCE_BLEND = 0.5;

void importance_free(Importance *importance) {
    Resource *resources[] = {&importance->grid,  &importance->ratios,   &importance->pilot,
                             &importance->needs, &importance->measured, &importance->lane_sums};
    for (int i = 0; i < COUNT_OF(resources); i++)
        resource_free(resources[i]);
}

static void buffer_prepare(Gpu *gpu, Resource *buffer, GLenum format, int words, uint32_t word) {
    buffer_reserve(gpu, buffer, format, sizeof word * (size_t)words);
    buffer_fill(gpu, buffer, sizeof word * (size_t)words, word);
}

/* Needs are scaled to a root mean square of 1, so that is the importance of a cell that no walker
 * has left. A lower one would starve the faint parts, whose cells learn last. */
void importance_reset(Importance *importance, Gpu *gpu, int pools, int lanes, bool spatial) {
    int cells = (spatial ? SPATIAL_POOL_CELLS : FLAT_POOL_CELLS) * pools;
    importance->cells = int_min(2 << ilogb(cells - 1), MAX_CELLS);
    buffer_prepare(gpu, &importance->grid, GL_R32F, importance->cells, float_bits(1));
    buffer_prepare(gpu, &importance->ratios, GL_NONE, 2 * importance->cells, 0);
    buffer_prepare(gpu, &importance->measured, GL_R32F, MEASURED_POOLS + IMPORTANCE_MAX_POOLS,
                   float_bits(1));
    buffer_reserve(gpu, &importance->lane_sums, GL_RGBA32F, sizeof(Float4) * (size_t)lanes);
}

void importance_set_lanes(Importance *importance, int pools, int lanes, int runs) {
    importance->measure = (MeasurePass){pools, lanes, runs * RUN_SURVIVORS, runs * RUN_LENGTH,
                                        .floor_ratio = (float)FLOOR_RATIO};
}

/* The automatic exposure puts the median of the lit pixels in the middle of a logarithmic curve. */
static NeedPass need_pass_make(const Scene *scene, const RenderRequest *request) {
    const Settings *settings = &scene->settings;
    NeedPass need = {.cells = (float)view_pixels(&request->view),
                     .brightness = 0.25f,
                     .inverse_gamma = 1 / 2.2f,
                     .threshold = 0.003f,
                     .plot_ratio = (float)PLOT_RATIO,
                     .flat_need = request->purpose != PURPOSE_PICTURE};
    if (!request->supersample)
        return need;
    int supersample = request_supersample(request);
    need.gain = (float)exp(clamp(flame_log_cells_per_area(scene, &request->view), -50, 50));
    need.brightness = (float)double_max(settings->brightness * scene->look.gain, 1e-3);
    need.inverse_gamma = (float)(1 / settings->gamma);
    need.threshold = (float)settings->gamma_threshold;
    need.samples = (float)(flame_planned_samples(request) * supersample * supersample);
    need.least_plotted = settings->estimator_radius > 0 ? LEAST_PLOTTED : 0;
    return need;
}

void importance_begin(Importance *importance, const RenderContext *context,
                      const RenderRequest *request, double pilot_samples, Sums *sums) {
    const Box *window = &request->view.window;
    double blocks = clamp(pilot_samples / SAMPLES_PER_BLOCK, 1, MAX_BLOCKS);
    int shift = (int)clamp(ceil(log2(view_pixels(&request->view) / blocks) / 2), 0, 16);
    sums->layout.block_shift = shift;
    sums->layout.block_pitch = int_ceil_divide(window->width, 1 << shift);
    importance->need = need_pass_make(context->scene, request);
    int count = importance->need.blocks =
        sums->layout.block_pitch * int_ceil_divide(window->height, 1 << shift);
    importance->pilot_samples = 0;
    buffer_prepare(context->gpu, &importance->pilot, GL_NONE, 2 * count, 0);
    buffer_prepare(context->gpu, &importance->needs, GL_R32F, count, float_bits(1));
    buffer_prepare(context->gpu, &sums->scales, GL_R32F, count, float_bits(1));
}

void importance_measure(Importance *importance, Gpu *gpu, Resource *tables, bool learning) {
    importance->measure.learning = learning;
    pass_dispatch(gpu,
                  &(Pass){&learning_programs[PROGRAM_MEASURE], PASS_PARAMETERS(importance->measure),
                          .textures = {tables, &importance->lane_sums},
                          .storage = {&importance->measured}},
                  1, 1);
}

static void needs_update(Importance *importance, Gpu *gpu, bool keep_pilot, Sums *sums) {
    NeedPass *need = &importance->need;
    need->mass_scale =
        (float)ldexp(1 / (PILOT_UNIT * importance->pilot_samples), -2 * sums->layout.block_shift);
    need->restarting = !keep_pilot;
    pass_dispatch(gpu,
                  &(Pass){&learning_programs[PROGRAM_NEED], PASS_PARAMETERS(*need),
                          .textures = {&importance->measured},
                          .storage = {&importance->pilot, &importance->needs, &sums->scales}},
                  int_ceil_divide(need->blocks, gpu->lanes), 1);
    if (!keep_pilot)
        importance->pilot_samples = 0;
}

/* The first part of the pilot is forgotten, since its walkers were still finding the view. */
void importance_update(Importance *importance, Gpu *gpu, Resource *tables, int done, int planned,
                       Sums *sums) {
    ImportanceUpdatePass step = {importance->cells, (float)IMPORTANCE_BLEND};
    pass_dispatch(gpu,
                  &(Pass){&learning_programs[PROGRAM_IMPORTANCE], PASS_PARAMETERS(step),
                          .textures = {&importance->measured},
                          .storage = {&importance->ratios, &importance->grid}},
                  importance->cells / gpu->lanes, 1);
    importance_measure(importance, gpu, tables, true);
    importance->pilot_samples +=
        (double)importance->measure.lanes * importance->measure.candidates_per_lane;
    if (done <= planned / 4 || done % NEED_PERIOD == 0 || done + 1 >= planned)
        needs_update(importance, gpu, done != planned / 4, sums);
}
