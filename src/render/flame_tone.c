#include "render/flame_tone.h"

#include "base/color.h"
#include "gpu/pass.h"
#include "render/filter_kernel.h"
#include "render/floats.h"

#define LAYOUTS "sums_layouts.h flame_layouts.h "
#define LIGHT_FILES LAYOUTS "sums.glsl flame_light.comp"

/* A sum of the first two is an index of a program that finds the light. */
enum {
    LIGHT_PACKED = 1,
    LIGHT_ESTIMATING = 2,
    PROGRAM_BLUR = 4,
    PROGRAM_BLUR_FIRST,
    PROGRAM_BLUR_LAST,
    PROGRAM_ROWS,
    PROGRAM_COLUMNS
};
const Program flame_tone_programs[] = {
    {"flame-light", LIGHT_FILES},
    {"flame-light-packed", LIGHT_FILES, "PACKED"},
    {"flame-light-estimating", LIGHT_FILES, "ESTIMATING"},
    {"flame-light-packed-estimating", LIGHT_FILES, "PACKED ESTIMATING"},
    [PROGRAM_BLUR] = {"flame-blur", LAYOUTS "flame_blur.comp"},
    [PROGRAM_BLUR_FIRST] = {"flame-blur-first", LAYOUTS "flame_blur.comp", "FIRST"},
    [PROGRAM_BLUR_LAST] = {"flame-blur-last", LAYOUTS "flame_blur.comp", "LAST"},
    [PROGRAM_ROWS] = {"flame-rows", LAYOUTS "flame_filter.comp"},
    [PROGRAM_COLUMNS] = {"flame-columns", LAYOUTS "flame_filter.comp", "COLUMNS"},
    {0}};

/* flam3's factor on the brightness, and the part of its narrowest kernel that it does not cut off.
 */
static const double LIGHT_FACTOR = 268.0 / 256, NARROW_KERNEL_PART = 0.9575;
/* Of the variances of neighbouring levels of blur. Past 3.6 the taps of one level lie too far apart
 * for the next to hide, and a lone sample becomes a cross. */
static const double LEVEL_RATIO = 2, SOFTWARE_DRAFT_LEVEL_RATIO = 3.5;

void flame_tone_free(FlameTone *tone) {
    Resource *images[] = {&tone->cells, &tone->rows, &tone->means, &tone->levels, &tone->blur};
    for (int i = 0; i < COUNT_OF(images); i++)
        resource_free(images[i]);
}

int flame_supersample(const Settings *settings, double pixels, double max_cells) {
    return (int)clamp(floor(sqrt(max_cells / pixels)), 1, settings->supersample);
}

/* In pixels. */
static double kernel_radius(const Settings *settings, double radius) {
    return radius + 1.0 / settings->supersample;
}

static double level_variance(int level, double ratio) {
    return level ? FIRST_LEVEL_VARIANCE * pow(ratio, level - 1) : 0;
}

/* The widest level of blur that density estimation needs; 0 if there is none. */
static int top_level(const Settings *settings, double ratio, double shrink) {
    double variance = pow(kernel_radius(settings, settings->estimator_radius / shrink) / 3, 2);
    int level = 0;
    while (settings->estimator_radius > 0 && level_variance(level, ratio) < 0.8 * variance)
        level++;
    return level;
}

/* Three taps that add the variance of the next level to that of this one. */
static FlameBlurPass blur_pass_make(int level, double ratio) {
    double variance = level_variance(level + 1, ratio) - level_variance(level, ratio);
    double step = ceil(sqrt(1.5 * variance));
    return (FlameBlurPass){level, (int)step, .side = (float)(variance / (2 * step * step))};
}

int flame_reach(const Settings *settings) {
    int reach = (int)ceil(filter_support(settings->filter_shape) * settings->filter) + 2;
    for (int level = top_level(settings, LEVEL_RATIO, 1) - 1; level >= 0; level--)
        reach += blur_pass_make(level, LEVEL_RATIO).step;
    return reach;
}

double flame_log_cells_per_area(const Scene *scene, const View *view) {
    const Vec3 *rows = view->camera.frame.row;
    return 2 * (log(view->scale) - scene->base.log_scale) +
           log(double_max(vec_length(vec_cross(rows[0], rows[1])), 1e-300));
}

static void light_find(FlameTone *tone, const RenderContext *context, const FlameSums *sums,
                       FlameLightPass pass, double shrink, const Resource *picture) {
    Gpu *gpu = context->gpu;
    const Settings *settings = &context->scene->settings;
    bool estimating = pass.top_level > 0;
    pass.sums = sums->layout;
    pass.density_scale = (float)double_min(sums->density, 1e25);
    pass.hit_scale = (float)sums->hits;
    pass.brightness = (float)(LIGHT_FACTOR * settings->brightness * context->scene->look.gain *
                              (estimating ? NARROW_KERNEL_PART : 1));
    pass.cells_across = (float)settings->supersample;
    pass.radius =
        (float)kernel_radius(settings, settings->estimator_radius / shrink) * pass.cells_across;
    pass.least_radius =
        (float)kernel_radius(settings, settings->estimator_minimum / shrink) * pass.cells_across;
    pass.curve = (float)settings->estimator_curve;
    image_reserve(gpu, &tone->cells, GL_RGBA16F, picture->width * pass.supersample,
                  picture->height * pass.supersample);
    if (estimating) {
        image_reserve(gpu, &tone->means, GL_RGBA16F, picture->width, picture->height);
        image_reserve(gpu, &tone->levels, GL_R32F, picture->width, picture->height);
    }
    int program = (sums->scales ? LIGHT_PACKED : 0) | (estimating ? LIGHT_ESTIMATING : 0);
    pass_cover(gpu,
               &(Pass){&flame_tone_programs[program], PASS_PARAMETERS(pass),
                       .textures = {NULL, sums->low, sums->high, sums->scales},
                       .images = {&tone->cells, estimating ? &tone->means : NULL,
                                  estimating ? &tone->levels : NULL}},
               picture->width, picture->height);
}

/* The picture is not needed yet, so it holds every other level. */
static void density_estimate(FlameTone *tone, Gpu *gpu, int top, double ratio, int supersample,
                             Resource *picture) {
    image_reserve(gpu, &tone->blur, GL_RGBA16F, picture->width, picture->height);
    Resource *images[2] = {&tone->blur, picture};
    for (int level = top; level >= 0; level--) {
        FlameBlurPass pass = blur_pass_make(level, ratio);
        pass.supersample = supersample;
        int program = level == top ? PROGRAM_BLUR_FIRST : level ? PROGRAM_BLUR : PROGRAM_BLUR_LAST;
        pass_cover(gpu,
                   &(Pass){&flame_tone_programs[program], PASS_PARAMETERS(pass),
                           .images = {level ? images[level % 2] : &tone->cells},
                           .loads = {NULL, &tone->means, &tone->levels,
                                     level == top ? NULL : images[(level + 1) % 2]}},
                   picture->width, picture->height);
    }
}

static void cells_filter(FlameTone *tone, const RenderContext *context, int supersample,
                         double shrink, Resource *picture) {
    const Settings *settings = &context->scene->settings;
    const Look *look = &context->scene->look;
    FlameFilterPass pass = {.background =
                                float4_make(color_to_srgb(look->background), look->opacity),
                            .supersample = supersample,
                            .inverse_gamma = (float)(1 / settings->gamma),
                            .threshold = (float)settings->gamma_threshold,
                            .vibrancy = (float)settings->vibrancy,
                            .highlight_power = (float)settings->highlight_power};
    double weights[FILTER_MAX_TAPS];
    pass.taps = filter_weights(settings->filter_shape, settings->filter / shrink, supersample,
                               weights, FILTER_MAX_TAPS);
    for (int i = 0; i < pass.taps; i++)
        pass.weights[i / 4].raw[i % 4] = (float)weights[i];
    image_reserve(context->gpu, &tone->rows, GL_RGBA16F, picture->width, tone->cells.height);
    pass_cover(context->gpu,
               &(Pass){&flame_tone_programs[PROGRAM_ROWS], PASS_PARAMETERS(pass),
                       .images = {&tone->rows}, .loads = {[1] = &tone->cells}},
               tone->rows.width, tone->rows.height);
    pass_cover(context->gpu,
               &(Pass){&flame_tone_programs[PROGRAM_COLUMNS], PASS_PARAMETERS(pass),
                       .images = {picture}, .loads = {[1] = &tone->rows}},
               picture->width, picture->height);
}

void flame_tone_resolve(FlameTone *tone, const RenderContext *context, const RenderRequest *request,
                        const FlameSums *sums, Resource *picture) {
    int supersample = request_supersample(request);
    double ratio =
        request->draft && context->gpu->software ? SOFTWARE_DRAFT_LEVEL_RATIO : LEVEL_RATIO;
    /* An upsampled draft has larger pixels, and its history takes away a part of the noise. */
    double shrink = sqrt(request->view.upsampling);
    int top = top_level(&context->scene->settings, ratio, shrink);
    light_find(tone, context, sums,
               (FlameLightPass){.supersample = supersample,
                                .level_ratio = (float)ratio,
                                .top_level = (float)top},
               shrink, picture);
    if (top > 0)
        density_estimate(tone, context->gpu, top, ratio, supersample, picture);
    cells_filter(tone, context, supersample, request->view.upsampling, picture);
}
