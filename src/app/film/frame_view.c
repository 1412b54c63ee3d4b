#include "app/film/frame_view.h"

#include "platform/signals.h"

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

void frame_view_draw(Renderer *renderer, const FrameFormat *format, const FrameView *frame_view) {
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
    renderer_begin(renderer, &request);
    while (!renderer_finished(renderer, request.samples)) {
        renderer_add(renderer, request.samples - renderer->samples);
        if (interrupt_received())
            break;
    }
    renderer_resolve(renderer);
}
