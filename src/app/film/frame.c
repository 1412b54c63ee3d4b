#include "app/film/frame.h"

#include "render/renderer.h"

#include <string.h>

/* A density's exposure is the mean of what suits the frame, and the views this long before and
 * after it, which are drawn with a part of the samples. */
static const double METER_SECONDS = 0.25, METER_SAMPLES = 0.125;

typedef struct {
    Director *director;
    const FrameFormat *format;
    Frame *frame;
    Renderer renderer;
    int readings;    /* that the exposure is the mean of so far */
    Plate sum, view; /* empty unless the frame is made of several views */
} Take;

static int view_side(const FrameFormat *format, int plain) {
    return format->projection == PROJECTION_PLAIN
               ? plain
               : projection_face_side(format->projection, format->width, format->height);
}

bool frame_check(const Gpu *gpu, const FrameFormat *format, Error *error) {
    if ((double)format->width * format->height > renderer_max_pixels(gpu) ||
        int_max(format->width, format->height) > gpu->limits.texture_side)
        return error_set(error,
                         "frames of %dx%d are past this device's limit of %.0f pixels, and %d a "
                         "side",
                         format->width, format->height, renderer_max_pixels(gpu),
                         gpu->limits.texture_side);
    return true;
}

bool frame_cue(Director *director, const FrameFormat *format, double time, Error *error) {
    director_fly(director, time + greater(METER_SECONDS, format->shutter / 2));
    return director_stage(director, time, error);
}

/* Subframes share out twice the usual samples, unless a number was asked for. */
static double take_spp(const Take *take) {
    const Settings *settings = &take->director->scene.settings;
    const Painter *painter = take->renderer.painter;
    if (settings_has(settings, SETTING_SPP))
        return settings->spp;
    return clamp(ceil(2 * painter->spp / take->format->subframes), painter->draft_spp,
                 painter->spp);
}

/* Draws a view into the renderer's picture. If it `meters`, it has its say in the exposure. */
static void view_draw(Take *take, const Camera *camera, int face, double spp, int subframe,
                      bool meters) {
    const FrameFormat *format = take->format;
    const Scene *scene = &take->director->scene;
    bool plain = format->projection == PROJECTION_PLAIN;
    Camera turned = plain ? *camera : projection_face_camera(camera, face);
    Sitting sitting = {scene_view(scene, &turned, view_side(format, format->width),
                                  view_side(format, format->height)),
                       PURPOSE_PICTURE, scene->settings.seed + (uint64_t)subframe};
    sitting.view.aperture *= plain;
    sitting.samples = lesser(ceil(spp * view_pixels(&sitting.view)), RENDERER_MAX_SAMPLES);
    sitting.steadiness = meters ? 1 - 1.0 / ++take->readings : 1;
    renderer_draw(&take->renderer, &sitting);
    renderer_paint(&take->renderer);
    take->frame->samples += take->renderer.samples;
}

static bool exposure_meter(Take *take, double time, Error *error) {
    Director *director = take->director;
    take->readings = 0;
    if (!take->renderer.painter->shares_samples || director->scene.solid ||
        !(director->pilot || director->timeline.moves))
        return true;
    for (int side = -1; side <= 1; side += 2) {
        Camera camera;
        if (!director_camera(director, time + side * METER_SECONDS, &camera, error))
            return false;
        view_draw(take, &camera, 0, greater(METER_SAMPLES * take_spp(take), 1), 0, true);
    }
    return true;
}

static void view_add(Take *take, int face) {
    const FrameFormat *format = take->format;
    image_read(take->renderer.studio.gpu, &take->renderer.picture, GL_RGBA, GL_FLOAT,
               take->view.pixels);
    float weight = 1.0f / (float)format->subframes;
    if (format->projection != PROJECTION_PLAIN) {
        projection_add_face(format->projection, face, &take->view, weight, &take->sum);
        return;
    }
    for (size_t i = 0; i < 4 * (size_t)format->width * (size_t)format->height; i++)
        take->sum.pixels[i] += weight * take->view.pixels[i];
}

static bool subframe_draw(Take *take, Gpu *gpu, double time, int subframe, Error *error) {
    const FrameFormat *format = take->format;
    Director *director = take->director;
    double moment = time + format->shutter * ((subframe + 0.5) / format->subframes - 0.5);
    bool fresh = subframe == 0 || director->timeline.morphs;
    if (fresh && take->renderer.painter) {
        renderer_close(&take->renderer);
        take->renderer.painter = NULL;
    }
    if (format->subframes > 1 && !director_stage(director, moment, error))
        return false;
    if (fresh)
        renderer_open(&take->renderer, gpu, &director->scene);
    Camera camera;
    if ((fresh && !exposure_meter(take, time, error)) ||
        !director_camera(director, moment, &camera, error))
        return false;
    for (int face = 0; face < projection_face_count(format->projection); face++) {
        view_draw(take, &camera, face, take_spp(take), subframe, fresh && face == 0);
        if (!take->frame->caveats.length)
            renderer_confess(&take->renderer, &take->frame->caveats);
        if (take->sum.pixels)
            view_add(take, face);
    }
    return true;
}

/* Outside a dome's circle the picture is black, or clear where it has alpha. */
static void corners_blank(const Take *take) {
    const FrameFormat *format = take->format;
    size_t size = (size_t)format->bits / 2;
    char *pixel = take->frame->rgba;
    for (int y = 0; y < format->height; y++)
        for (int x = 0; x < format->width; x++, pixel += size)
            if (!projection_covers(format->projection, &take->sum, x, y))
                memset(pixel, 0, size);
}

static void take_finish(Take *take, Gpu *gpu) {
    const FrameFormat *format = take->format;
    Renderer *renderer = &take->renderer;
    if (take->sum.pixels) {
        image_reserve(gpu, &renderer->picture, GL_RGBA16F, format->width, format->height);
        image_upload(gpu, &renderer->picture, GL_RGBA, GL_FLOAT, take->sum.pixels);
        renderer->sitting.view =
            view_make(&renderer->sitting.view.camera, format->width, format->height);
    }
    image_read(gpu, renderer_finish(renderer, &renderer->picture, format->bits), GL_RGBA,
               format->bits == 16 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, take->frame->rgba);
    if (format->projection == PROJECTION_DOME)
        corners_blank(take);
}

static Plate plate_new(int width, int height) {
    return (Plate){NEW(float, 4 * (size_t)width * (size_t)height), width, height};
}

bool frame_draw(Gpu *gpu, Director *director, const FrameFormat *format, double time, Frame *frame,
                Error *error) {
    Take take = {director, format, frame};
    frame->samples = 0;
    if (format->subframes > 1 || format->projection != PROJECTION_PLAIN) {
        take.sum = plate_new(format->width, format->height);
        take.view = plate_new(view_side(format, format->width), view_side(format, format->height));
    }
    bool drawn = true;
    for (int i = 0; i < format->subframes && drawn; i++)
        drawn = subframe_draw(&take, gpu, time, i, error);
    if (drawn)
        take_finish(&take, gpu);
    if (take.renderer.painter)
        renderer_close(&take.renderer);
    free(take.sum.pixels);
    free(take.view.pixels);
    return drawn && gpu_check(gpu, error);
}
