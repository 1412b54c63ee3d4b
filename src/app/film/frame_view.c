#include "app/film/frame_view.h"

#include "platform/signals.h"
#include "render/poster.h"

#include <string.h>

enum { PROBE_SIDE = 96 };

Box frame_view_window(const FrameFormat *format) {
    if (format->projection == PROJECTION_PLAIN)
        return (Box){0, 0, format->width, format->height};
    int side = projection_face_side(format->projection, format->width, format->height);
    return (Box){0, 0, side, side};
}

/* Subframes share out twice the usual samples, unless a number was asked for. */
static double frame_view_spp(const Renderer *renderer, const FrameFormat *format) {
    const Settings *settings = &renderer->context.scene->settings;
    const Method *method = renderer->method;
    if (settings_has(settings, SETTING_SPP))
        return settings->spp;
    return clamp(ceil(2 * method->spp / format->subframes), method->draft_spp, method->spp);
}

void frame_view_meter_faces(Renderer *renderer, const FrameFormat *format, const Camera *camera) {
    const Scene *scene = renderer->context.scene;
    for (int face = 0; face < projection_face_count(format->projection); face++) {
        Camera turned = projection_face_camera(camera, face);
        RenderRequest request = {scene_view(scene, &turned, PROBE_SIDE, PROBE_SIDE),
                                 PURPOSE_PICTURE, scene->settings.seed,
                                 .role = face ? ROLE_PROBE : ROLE_WHOLE};
        request.samples = ceil(renderer->method->spp / 3) * view_pixels(&request.view);
        renderer_draw(renderer, &request);
    }
}

bool frame_view_is_tiled(const Gpu *gpu, const FrameFormat *format) {
    Box window = frame_view_window(format);
    return (double)window.width * window.height > renderer_max_pixels(gpu);
}

/* Returns the number of samples. */
static double request_draw(Renderer *renderer, const RenderRequest *request) {
    renderer_begin(renderer, request);
    while (!renderer_finished(renderer, request->samples)) {
        renderer_add(renderer, request->samples - renderer->samples);
        if (interrupt_received())
            break;
    }
    renderer_resolve(renderer);
    return renderer->samples;
}

/* Copies a part of the picture from the image of the view's window. */
static void tile_copy(Gpu *gpu, Resource *tile, const View *view, Box part, float *pixels) {
    const Box *window = &view->window;
    float *own = NEW(float, 4 * view_pixels(view));
    image_read(gpu, tile, GL_RGBA, GL_FLOAT, own);
    for (int y = part.y; y < part.y + part.height; y++)
        memcpy(pixels + 4 * ((size_t)y * (size_t)view->width + (size_t)part.x),
               own + 4 * (size_t)((y - window->y) * window->width + part.x - window->x),
               sizeof(float[4]) * (size_t)part.width);
    free(own);
}

/* The exposure moves toward the film's only once, with the first thing that is drawn in full. */
static double tiles_draw(Renderer *renderer, RenderRequest whole, float *pixels) {
    Gpu *gpu = renderer->context.gpu;
    Exposure *exposure = whole.exposure;
    whole.exposure = NULL;
    Poster poster;
    poster_open(&poster, renderer, &whole, 0);
    double samples = 0;
    if (poster.upsampled) {
        poster.source.exposure = exposure;
        samples = request_draw(renderer, &poster.source);
        upsampler_open(&poster.upsampler, renderer);
    }
    int columns = int_ceil_divide(whole.view.width, poster.tile_width);
    int count = pixels ? columns * int_ceil_divide(whole.view.height, poster.tile_height) : 1;
    for (int i = 0; i < count && !interrupt_received(); i++) {
        int x = i % columns * poster.tile_width, y = i / columns * poster.tile_height;
        Box part = {x, y, int_min(poster.tile_width, whole.view.width - x),
                    int_min(poster.tile_height, whole.view.height - y)};
        RenderRequest request = poster_tile(&poster, part);
        request.exposure = i == 0 ? exposure : NULL;
        samples += poster.upsampled ? 0 : request_draw(renderer, &request);
        if (pixels)
            tile_copy(gpu,
                      poster.upsampled ? upsampler_resolve(&poster.upsampler, gpu, &request.view)
                                       : &renderer->picture,
                      &request.view, part, pixels);
    }
    poster_close(&poster);
    return samples;
}

double frame_view_draw(Renderer *renderer, const FrameFormat *format, const FrameView *frame_view,
                       float *pixels) {
    const Scene *scene = renderer->context.scene;
    bool plain = format->projection == PROJECTION_PLAIN;
    Camera turned =
        plain ? frame_view->camera : projection_face_camera(&frame_view->camera, frame_view->face);
    Box window = frame_view_window(format);
    RenderRequest request = {scene_view(scene, &turned, window.width, window.height),
                             PURPOSE_PICTURE, scene->settings.seed + (uint64_t)frame_view->subframe,
                             .steadiness = !frame_view->exposure, .exposure = frame_view->exposure};
    request.view.aperture *= plain;
    if (scene->lighting.on) { /* each view is metered for itself, or all faces together */
        request.steadiness = 0;
        request.role = plain ? ROLE_WHOLE : ROLE_TILE;
    }
    request.samples = double_min(
        ceil(frame_view_spp(renderer, format) * view_pixels(&request.view)), RENDERER_MAX_SAMPLES);
    Gpu *gpu = renderer->context.gpu;
    if (frame_view_is_tiled(gpu, format))
        return tiles_draw(renderer, request, pixels);
    double samples = request_draw(renderer, &request);
    if (pixels)
        image_read(gpu, &renderer->picture, GL_RGBA, GL_FLOAT, pixels);
    return samples;
}
