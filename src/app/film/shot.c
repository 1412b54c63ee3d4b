#include "app/film/shot.h"

#include "platform/signals.h"

Box shot_window(const FrameFormat *format) {
    if (format->projection == PROJECTION_PLAIN)
        return (Box){0, 0, format->width, format->height};
    int side = projection_face_side(format->projection, format->width, format->height);
    return (Box){0, 0, side, side};
}

/* Subframes share out twice the usual samples, unless a number was asked for. */
static double shot_spp(const Renderer *renderer, const FrameFormat *format) {
    const Settings *settings = &renderer->context.scene->settings;
    const Method *method = renderer->method;
    if (settings_has(settings, SETTING_SPP))
        return settings->spp;
    return clamp(ceil(2 * method->spp / format->subframes), method->draft_spp, method->spp);
}

void shot_draw(Renderer *renderer, const FrameFormat *format, const Shot *shot) {
    const Scene *scene = renderer->context.scene;
    bool plain = format->projection == PROJECTION_PLAIN;
    Camera turned = plain ? shot->camera : projection_face_camera(&shot->camera, shot->face);
    Box window = shot_window(format);
    RenderRequest request = {scene_view(scene, &turned, window.width, window.height),
                             PURPOSE_PICTURE, scene->settings.seed + (uint64_t)shot->subframe,
                             .steadiness = !shot->exposure, .exposure = shot->exposure};
    request.view.aperture *= plain;
    request.samples = double_min(ceil(shot_spp(renderer, format) * view_pixels(&request.view)),
                                 RENDERER_MAX_SAMPLES);
    renderer_begin(renderer, &request);
    while (!renderer_finished(renderer, request.samples)) {
        renderer_add(renderer, request.samples - renderer->samples);
        if (interrupt_received())
            break;
    }
    renderer_resolve(renderer);
}
