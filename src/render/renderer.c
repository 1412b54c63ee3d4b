#include "render/renderer.h"

#include "base/color.h"
#include "render/flame_tone.h"
#include "render/floats.h"
#include "render/shading.h"
#include "render/sums.h"

enum { MAX_CELLS = 3840 * 2160 }; /* that supersampling may make */

void method_list_programs(const Method *method, ProgramList *list) {
    for (int i = 0; i < METHOD_MAX_MODULES && method->programs[i]; i++)
        program_list_add(list, method->programs[i]);
    program_list_add(list, finish_programs);
}

static void palette_upload(Renderer *renderer) {
    Float4 colors[PALETTE_SIZE];
    for (int i = 0; i < PALETTE_SIZE; i++)
        colors[i] = float4_make(renderer->context.scene->look.palette.colors[i], 1);
    image_reserve(renderer->context.gpu, &renderer->palette, GL_RGBA32F, PALETTE_SIZE, 1);
    image_upload(renderer->context.gpu, &renderer->palette, GL_RGBA, GL_FLOAT, colors);
}

void renderer_open(Renderer *renderer, Gpu *gpu, const Scene *scene) {
    *renderer = (Renderer){.context = {gpu, scene, &renderer->palette},
                           .method = scene->model->kind->choose_method(scene)};
    palette_upload(renderer);
    renderer->instance = renderer->method->create(&renderer->context);
}

void renderer_replace_scene(Renderer *renderer, const Scene *scene) {
    Gpu *gpu = renderer->context.gpu;
    if (scene->model->kind->choose_method(scene) != renderer->method || !renderer->method->rebind) {
        renderer_close(renderer);
        renderer_open(renderer, gpu, scene);
        return;
    }
    renderer->context.scene = scene;
    palette_upload(renderer);
    renderer->method->rebind(renderer->instance, &renderer->context);
}

void renderer_close(Renderer *renderer) {
    renderer->method->destroy(renderer->instance);
    resource_free(&renderer->palette);
    resource_free(&renderer->picture);
    finish_free(&renderer->finish);
}

double renderer_max_pixels(const Gpu *gpu) {
    return double_min((double)gpu->limits.storage_bytes / sizeof(Uint4),
                      int_min(gpu->limits.buffer_texels, 1 << PIXEL_BITS));
}

double renderer_spp(const Renderer *renderer) {
    const Settings *settings = &renderer->context.scene->settings;
    return settings_has(settings, SETTING_SPP) ? settings->spp : renderer->method->spp;
}

static Shading *renderer_shading(const Renderer *renderer) {
    return renderer->method->shading ? renderer->method->shading(renderer->instance) : NULL;
}

Resource *renderer_depth(const Renderer *renderer) {
    Shading *shading = renderer_shading(renderer);
    return shading ? shading_depth(shading) : NULL;
}

bool renderer_shading_lags(const Renderer *renderer) {
    const Shading *shading = renderer_shading(renderer);
    return shading && shading->unfinished;
}

static bool renderer_has_flame_tone(const Renderer *renderer) {
    return renderer->method->has_flame_tone && renderer->context.scene->look.flame_tone;
}

int renderer_reach(const Renderer *renderer) {
    return renderer_has_flame_tone(renderer) ? flame_reach(&renderer->context.scene->settings) : 0;
}

RenderRequest renderer_cell_request(const Renderer *renderer, const RenderRequest *request) {
    RenderRequest cells = *request;
    if (!renderer_has_flame_tone(renderer) || request->purpose != PURPOSE_PICTURE)
        return cells;
    View *view = &cells.view;
    const Gpu *gpu = renderer->context.gpu;
    double pixels = (double)view->width * view->height;
    double side = (double)gpu->limits.texture_side / int_max(view->width, view->height);
    double most = double_min(double_min(renderer_max_pixels(gpu), MAX_CELLS), pixels * side * side);
    int factor = cells.supersample =
        request->draft ? 1 : flame_supersample(&renderer->context.scene->settings, pixels, most);
    int *lengths[] = {&view->width,    &view->height,       &view->window.x,
                      &view->window.y, &view->window.width, &view->window.height};
    for (int i = 0; i < COUNT_OF(lengths); i++)
        *lengths[i] *= factor;
    view->scale *= factor;
    return cells;
}

void renderer_begin(Renderer *renderer, const RenderRequest *request) {
    renderer->request = *request;
    renderer->cell_request = renderer_cell_request(renderer, request);
    renderer->samples = 0;
    renderer->complete = false;
    renderer->method->begin(renderer->instance, &renderer->cell_request);
    Shading *shading = renderer_shading(renderer);
    if (shading)
        shading->in_steps = gpu_is_live(renderer->context.gpu) && !request->draft;
}

void renderer_restore(Renderer *renderer, const SumsProgress *progress, const uint32_t *words,
                      double samples) {
    renderer->method->resumable->restore(renderer->instance, progress, words);
    renderer->samples = samples;
}

void renderer_add(Renderer *renderer, double samples) {
    if (renderer_shading_lags(renderer))
        shading_advance(renderer_shading(renderer));
    else
        renderer->round = renderer->method->add(renderer->instance, double_max(samples, 1));
    double drawn = renderer_shading_lags(renderer) ? 0 : renderer->round;
    renderer->samples += isinf(drawn) ? 0 : drawn;
    renderer->complete =
        isinf(drawn) || renderer->samples >= RENDERER_MAX_SAMPLES || renderer->context.gpu->failed;
}

bool renderer_finished(const Renderer *renderer, double wanted) {
    return renderer->complete || renderer->samples >= 0.99 * wanted;
}

void renderer_draw(Renderer *renderer, const RenderRequest *request) {
    renderer_begin(renderer, request);
    while (!renderer_finished(renderer, request->samples)) {
        /* A driver would submit the rounds together, and its watchdog times each submission. */
        if (renderer->samples > 0)
            gpu_wait(renderer->context.gpu);
        renderer_add(renderer, request->samples - renderer->samples);
    }
}

Resource *renderer_resolve(Renderer *renderer) {
    const Box *window = &renderer->request.view.window;
    image_reserve(renderer->context.gpu, &renderer->picture, GL_RGBA16F, window->width,
                  window->height);
    renderer->method->resolve(renderer->instance, &renderer->picture);
    return &renderer->picture;
}

Resource *renderer_encode(Renderer *renderer, Resource *picture, const View *view, Role role,
                          int bits) {
    Gpu *gpu = renderer->context.gpu;
    const Look *look = &renderer->context.scene->look;
    if (look->bloom > 0 && role == ROLE_WHOLE)
        finish_bloom(&renderer->finish, gpu, picture, look);
    finish_encode(&renderer->finish, gpu, picture, look, view, bits);
    return &renderer->finish.output;
}

Resource *renderer_output(Renderer *renderer, int bits) {
    return renderer_encode(renderer, renderer_resolve(renderer), &renderer->request.view,
                           renderer->request.role, bits);
}

bool renderer_saw_set(const Renderer *renderer) {
    const Shading *shading = renderer_shading(renderer);
    if (renderer->samples <= 0 || (shading && shading->empty))
        return false;
    return !renderer->method->sums ||
           sums_have_mass(renderer->method->sums(renderer->instance), renderer->context.gpu,
                          &renderer->cell_request.view);
}

void renderer_warnings(Renderer *renderer, Text *warnings) {
    if (renderer->method->warnings)
        renderer->method->warnings(renderer->instance, warnings);
}

void renderer_read_values(Renderer *renderer, float *values) {
    if (renderer->context.scene->settings.channel != CHANNEL_LIGHT) {
        renderer->method->read(renderer->instance, values);
        return;
    }
    size_t count = (size_t)view_pixels(&renderer->request.view);
    Float4 *pixels = NEW(Float4, count);
    image_read(renderer->context.gpu, renderer_resolve(renderer), GL_RGBA, GL_FLOAT, pixels);
    for (size_t i = 0; i < count; i++)
        values[i] = (float)color_luminance(vec(pixels[i].x, pixels[i].y, pixels[i].z));
    free(pixels);
}
