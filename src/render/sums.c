#include "render/sums.h"

#include "gpu/pass.h"
#include "render/floats.h"

#define NORMALIZE_FILES "sums_layouts.h sums.glsl normalize.comp"
#define DIRECT_TONE_FILES "sums_layouts.h sums.glsl tone.comp"

/* The program for packed sums follows each that reads the sums. */
enum { PROGRAM_NORMALIZE, PROGRAM_HISTOGRAM = 2, PROGRAM_TONE_DIRECT = 4, PROGRAM_TONE = 6 };
const Program sums_programs[] = {
    [PROGRAM_NORMALIZE] = {"normalize", NORMALIZE_FILES},
    {"normalize-packed", NORMALIZE_FILES, "PACKED"},
    [PROGRAM_HISTOGRAM] = {"sums-histogram", NORMALIZE_FILES, "DIRECT"},
    {"sums-histogram-packed", NORMALIZE_FILES, "DIRECT PACKED"},
    [PROGRAM_TONE_DIRECT] = {"tone-direct", DIRECT_TONE_FILES, "DIRECT"},
    {"tone-direct-packed", DIRECT_TONE_FILES, "DIRECT PACKED"},
    [PROGRAM_TONE] = {"tone", "sums_layouts.h tone.comp"},
    {0}};

/* In a close view, flame tone mapping keeps the mean density above this part of the most. */
static const double MIN_ZOOMED_DENSITY = 0.03;

static size_t sums_low_bytes(const Sums *sums, const View *view) {
    return sizeof(uint32_t) * (sums->packed ? 2 : 4) * (size_t)view_pixels(view);
}

void sums_clear(Sums *sums, Gpu *gpu, const View *view) {
    size_t bytes = sizeof(Uint4) * (size_t)view_pixels(view),
           low_bytes = sums_low_bytes(sums, view);
    buffer_reserve(gpu, &sums->low, sums->packed ? GL_RG32UI : GL_RGBA32UI, low_bytes);
    buffer_fill(gpu, &sums->low, low_bytes, 0);
    buffer_reserve(gpu, &sums->high, GL_RGBA32UI, bytes);
    buffer_fill(gpu, &sums->high, bytes, 0);
    sums->layout = (SumsLayout){view->window.width, 30, 1};
    if (sums->packed) {
        buffer_reserve(gpu, &sums->scales, GL_R32F, sizeof(float));
        buffer_fill(gpu, &sums->scales, sizeof(float), float_bits(1));
    }
    sums->total = sums->samples = 0;
}

void sums_free(Sums *sums) {
    resource_free(&sums->low);
    resource_free(&sums->high);
    resource_free(&sums->scales);
    resource_free(&sums->density);
    resource_free(&sums->histogram);
    flame_tone_free(&sums->flame_tone);
}

/* The search starts in the middle rows, where it usually ends at once. */
bool sums_have_mass(Sums *sums, Gpu *gpu, const View *view) {
    enum { PART_BYTES = 1 << 18 };
    size_t total = sums_low_bytes(sums, view), parts = (total + PART_BYTES - 1) / PART_BYTES;
    uint32_t *words = memory_new(PART_BYTES, 1), bits = 0;
    for (size_t part = 0; part < parts && !bits; part++) {
        size_t offset = (part + parts / 2) % parts * PART_BYTES;
        size_t bytes = total - offset < PART_BYTES ? total - offset : PART_BYTES;
        buffer_read_at(gpu, &sums->low, offset, words, bytes);
        for (size_t i = 0; i < bytes / sizeof *words; i++)
            bits |= words[i];
    }
    free(words);
    return bits != 0;
}

static Resource *sums_scales(Sums *sums) {
    return sums->packed ? &sums->scales : NULL;
}

/* Takes the histogram and, unless `direct`, fills the image of densities. Returns the density of a
 * unit of mass. */
static float sums_normalize(Sums *sums, Gpu *gpu, const View *view, double gain, bool direct) {
    const Box *window = &view->window;
    NormalizePass resolve = {
        sums->layout, window->height,
        .histogram_step = 1 << ilogb(double_max(view_pixels(view) / 100000, 1)),
        .scale = (float)(gain * view->width * view->height / double_max(sums->total, 1))};
    if (!direct)
        image_reserve(gpu, &sums->density, GL_RGBA32F, window->width, window->height);
    buffer_reserve(gpu, &sums->histogram, GL_NONE, sizeof(uint32_t[HISTOGRAM_BINS]));
    buffer_fill(gpu, &sums->histogram, sizeof(uint32_t[HISTOGRAM_BINS]), 0);
    pass_cover(
        gpu,
        &(Pass){&sums_programs[(direct ? PROGRAM_HISTOGRAM : PROGRAM_NORMALIZE) + sums->packed],
                PASS_PARAMETERS(resolve),
                .textures = {NULL, &sums->low, &sums->high, sums_scales(sums)},
                .storage = {&sums->histogram}, .images = {direct ? NULL : &sums->density}},
        window->width, window->height);
    return resolve.scale;
}

static void sums_anchor(Sums *sums, const RenderRequest *request) {
    if (request->role == ROLE_WHOLE || !sums->anchored) {
        sums->anchor = sums->log_unit;
        sums->anchored = sums->total > 0;
    }
}

/* Each probe has a unit of its own, which shifts its histogram by part of a bin as well. */
static void probe_add(Sums *sums, const uint32_t *histogram) {
    double shift = (sums->log_unit - sums->anchor) / log(2) * HISTOGRAM_BINS / HISTOGRAM_OCTAVES;
    for (int bin = 0; bin < HISTOGRAM_BINS; bin++) {
        double place = clamp(bin + shift, 0, HISTOGRAM_BINS - 2);
        uint32_t upper = (uint32_t)lround(histogram[bin] * (place - floor(place)));
        sums->probed[(int)place] += histogram[bin] - upper;
        sums->probed[(int)place + 1] += upper;
    }
    exposure_adapt(&sums->exposure, sums->probed, sums->anchor, 0);
}

static void sums_expose(Sums *sums, Gpu *gpu, const RenderRequest *request) {
    if (request->meter) {
        exposure_meter_update(request->meter, gpu, &sums->histogram, sums->log_unit,
                              request->steadiness);
        sums->exposure = request->meter->exposure;
        return;
    }
    uint32_t histogram[HISTOGRAM_BINS] = {0};
    buffer_read(gpu, &sums->histogram, histogram, sizeof histogram);
    if (request->role == ROLE_WHOLE)
        exposure_adapt(&sums->exposure, histogram, sums->log_unit, request->steadiness);
    else if (request->role == ROLE_PROBE)
        probe_add(sums, histogram);
    if (request->exposure) {
        exposure_follow(&sums->exposure, request->exposure);
        *request->exposure = sums->exposure;
    }
}

/* The logarithm of the area of the model's own view. */
static double home_log_area(const Scene *scene) {
    const Settings *own = &scene->model->settings;
    double aspect = settings_has(own, SETTING_SIZE) ? (double)own->size[0] / own->size[1] : 1;
    return 2 * log(scene_home_width(scene)) - log(double_max(aspect, 1));
}

/* The logarithm of the density of the whole total in one cell. The density of a thin set grows
 * without bound in a zoom, so the mean over the view is kept to what the whole measure would give
 * in the model's own view, with a margin. */
static double flame_log_density(const Sums *sums, const Scene *scene, const View *view) {
    double log_cells = flame_log_cells_per_area(scene, view);
    if (!sums->culled)
        return log_cells;
    double log_picture = log((double)view->width * view->height), home = home_log_area(scene);
    double mean = sums->anchor - sums->whole_log_unit + log_cells - log_picture;
    double log_zoom = double_max(home + log_cells - log_picture, 0);
    double least = log(MIN_ZOOMED_DENSITY * pow(1 - exp(-log_zoom / 4), 4) + 1e-300);
    return clamp(mean + home, least, log(4)) - home + log_picture + sums->log_unit - sums->anchor;
}

static void flame_resolve(Sums *sums, const RenderContext *context, const RenderRequest *request,
                          Resource *picture) {
    sums_anchor(sums, request);
    double total = double_max(sums->total, 1);
    double log_density = flame_log_density(sums, context->scene, &request->view);
    FlameSums source = {&sums->low,
                        &sums->high,
                        sums_scales(sums),
                        sums->layout,
                        exp(double_min(log_density, 600)) / total,
                        sums->samples / total};
    flame_tone_resolve(&sums->flame_tone, context, request, &source, picture);
}

void sums_resolve(Sums *sums, const RenderContext *context, const RenderRequest *request,
                  double floor, Resource *picture) {
    const Look *look = &context->scene->look;
    if (request->supersample) {
        flame_resolve(sums, context, request, picture);
        return;
    }
    /* A GPU is limited by its memory traffic, and a software renderer by the number of fetches. */
    bool direct = gpu_is_live(context->gpu) && !context->gpu->software;
    float scale = sums_normalize(sums, context->gpu, &request->view, 1, direct);
    sums_expose(sums, context->gpu, request);
    sums_anchor(sums, request);
    TonePass tone = exposure_curve(&sums->exposure, sums->log_unit, look->gain);
    /* Most of a picture lies in the middle tones, so they are lifted. But where many layers
     * overlap, their colours would mix to grey and their structure wash out. */
    tone.lift = (float)(0.75 - 1.3 * sums->layering);
    tone.floor = (float)floor;
    tone.background_kind = look->background_kind;
    tone.by_density =
        look->coloring == COLORING_DENSITY ||
        (sums->layering > 0.5 && !settings_has(&context->scene->settings, SETTING_COLORING));
    SumsTonePass parameters = {sums->layout, .scale.x = scale, .curve = tone};
    Pass pass =
        direct ? (Pass){&sums_programs[PROGRAM_TONE_DIRECT + sums->packed],
                        PASS_PARAMETERS(parameters),
                        .textures = {context->palette, &sums->low, &sums->high, sums_scales(sums)}}
               : (Pass){&sums_programs[PROGRAM_TONE], PASS_PARAMETERS(parameters),
                        .textures = {context->palette}, .loads = {[1] = &sums->density}};
    pass.images[0] = picture;
    pass_cover(context->gpu, &pass, picture->width, picture->height);
}

void sums_read(Sums *sums, Gpu *gpu, const RenderRequest *request, float *values) {
    sums_anchor(sums, request);
    sums_normalize(sums, gpu, &request->view, exp(clamp(sums->log_unit - sums->anchor, -60, 60)),
                   false);
    image_read(gpu, &sums->density, GL_RED, GL_FLOAT, values);
}
