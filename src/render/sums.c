#include "render/sums.h"

#include "gpu/pass.h"
#include "sums_layouts.h"

enum { PROGRAM_NORMALIZE, PROGRAM_TONE, PROGRAM_HISTOGRAM, PROGRAM_TONE_DIRECT };
const Program sums_programs[] = {
    [PROGRAM_NORMALIZE] = {"normalize", "sums.glsl normalize.comp"},
    [PROGRAM_TONE] = {"tone", "sums_layouts.h tone.comp"},
    [PROGRAM_HISTOGRAM] = {"sums-histogram", "sums.glsl normalize.comp", "DIRECT"},
    [PROGRAM_TONE_DIRECT] = {"tone-direct", "sums_layouts.h sums.glsl tone.comp", "DIRECT"},
    {0}};

void sums_clear(Sums *sums, Gpu *gpu, const View *view) {
    size_t bytes = sizeof(Uint4) * (size_t)view_pixels(view);
    Resource *words[] = {&sums->low, &sums->high};
    for (int i = 0; i < 2; i++) {
        buffer_reserve(gpu, words[i], GL_RGBA32UI, bytes);
        buffer_fill(gpu, words[i], bytes, 0);
    }
    sums->total = 0;
}

void sums_free(Sums *sums) {
    resource_free(&sums->low);
    resource_free(&sums->high);
    resource_free(&sums->density);
    resource_free(&sums->histogram);
}

size_t sums_bytes(const View *view) {
    return 2 * sizeof(Uint4) * (size_t)view_pixels(view);
}

uint32_t *sums_export(Sums *sums, Gpu *gpu, const View *view) {
    size_t half = sums_bytes(view) / 2;
    uint32_t *words = memory_new(2, half);
    buffer_read(gpu, &sums->low, words, half);
    buffer_read(gpu, &sums->high, words + half / sizeof *words, half);
    return words;
}

void sums_import(Sums *sums, Gpu *gpu, const View *view, const uint32_t *words) {
    size_t half = sums_bytes(view) / 2;
    buffer_upload(gpu, &sums->low, GL_RGBA32UI, words, half);
    buffer_upload(gpu, &sums->high, GL_RGBA32UI, words + half / sizeof *words, half);
}

void sums_add_words(const View *view, uint32_t *words, const uint32_t *more) {
    size_t count = sums_bytes(view) / 2 / sizeof *words;
    for (size_t i = 0; i < count; i++) {
        words[i] += more[i];
        words[count + i] += more[count + i] + (words[i] < more[i]);
    }
}

/* Takes the histogram and, unless `direct`, fills the image of densities. Returns the density of a
 * unit of mass. */
static float sums_normalize(Sums *sums, Gpu *gpu, const View *view, double gain, bool direct) {
    const Box *window = &view->window;
    NormalizePass resolve = {
        window->width, window->height,
        .histogram_step = 1 << ilogb(double_max(view_pixels(view) / 100000, 1)),
        .scale = (float)(gain * view->width * view->height / double_max(sums->total, 1))};
    if (!direct)
        image_reserve(gpu, &sums->density, GL_RGBA32F, window->width, window->height);
    buffer_reserve(gpu, &sums->histogram, GL_NONE, sizeof(uint32_t[HISTOGRAM_BINS]));
    buffer_fill(gpu, &sums->histogram, sizeof(uint32_t[HISTOGRAM_BINS]), 0);
    pass_cover(gpu,
               &(Pass){&sums_programs[direct ? PROGRAM_HISTOGRAM : PROGRAM_NORMALIZE],
                       PASS_PARAMETERS(resolve), .textures = {NULL, &sums->low, &sums->high},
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

void sums_resolve(Sums *sums, const RenderContext *context, const RenderRequest *request,
                  double floor, Resource *picture) {
    const Look *look = &context->scene->look;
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
    SumsTonePass parameters = {.scale.x = scale, .curve = tone};
    Pass pass = direct ? (Pass){&sums_programs[PROGRAM_TONE_DIRECT], PASS_PARAMETERS(parameters),
                                .textures = {context->palette, &sums->low, &sums->high}}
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
