#include "app/film/frame.h"

#include "platform/signals.h"

#include <string.h>

/* Of a frame, which is held in memory as floats. */
enum { MAX_FRAME_PIXELS = 1 << 26 };

typedef struct {
    Sequencer *sequencer;
    const FrameFormat *format;
    FilmFrame *frame;
    Renderer renderer;
    Exposure metered;
    LinearImage sum,
        view; /* each is empty unless the frame has several views, or the first, tiles */
} FrameRender;

bool frame_check(const Gpu *gpu, const FrameFormat *format, Error *error) {
    Box view = frame_view_window(format);
    double max_pixels = format->live ? renderer_max_pixels(gpu) : MAX_FRAME_PIXELS;
    int side = gpu->limits.texture_side;
    if (int_max(format->width, format->height) > side)
        return error_set(error, "frames of %dx%d are past this device's limit of %d pixels a side",
                         format->width, format->height, side);
    double excess =
        double_max((double)view.width * view.height, (double)format->width * format->height) /
        max_pixels;
    if (excess <= 1)
        return true;
    double shrink = 1 / sqrt(excess);
    return error_set(error,
                     "frames of %dx%d are past %s limit of %.0f pixels%s; in this shape, that is "
                     "about %dx%d",
                     format->width, format->height, format->live ? "this device's" : "the",
                     max_pixels, format->live ? " for --live" : "", (int)(shrink * format->width),
                     (int)(shrink * format->height));
}

bool frame_seek(Sequencer *sequencer, const FrameFormat *format, double time, Error *error) {
    sequencer_advance_autopilot(sequencer, time + format->shutter / 2);
    return sequencer_set_time(sequencer, time, error);
}

void frame_describe(const FrameFormat *format, double time, Text *text) {
    text_printf(text, "time ");
    text_add_number(text, time);
    text_printf(text, "\nshutter ");
    text_add_number(text, format->shutter);
    text_printf(text, "\nsubframes %d\nprojection %s\n", format->subframes,
                projection_name(format->projection));
    if (format->live)
        text_printf(text, "live 1\n");
}

static void view_add(FrameRender *render, int face) {
    const FrameFormat *format = render->format;
    float weight = 1.0f / (float)format->subframes;
    if (format->projection != PROJECTION_PLAIN) {
        projection_add_face(format->projection, face, &render->view, weight, &render->sum);
        return;
    }
    for (size_t i = 0; i < 4 * (size_t)format->width * (size_t)format->height; i++)
        render->sum.pixels[i] += weight * render->view.pixels[i];
}

static bool subframe_draw(FrameRender *render, Gpu *gpu, double time, int subframe, Error *error) {
    const FrameFormat *format = render->format;
    Sequencer *sequencer = render->sequencer;
    double moment = time + format->shutter * ((subframe + 0.5) / format->subframes - 0.5);
    bool fresh = subframe == 0 || sequencer->timeline.morphs;
    if (fresh && render->renderer.method) {
        renderer_close(&render->renderer);
        render->renderer.method = NULL;
    }
    if (format->subframes > 1 && !sequencer_set_time(sequencer, moment, error))
        return false;
    if (fresh)
        renderer_open(&render->renderer, gpu, &sequencer->scene);
    if (subframe == 0 && render->renderer.method->meters)
        render->metered = meter_read(&render->frame->meter, gpu, sequencer, format, time);
    Exposure exposure = render->metered;
    FrameView frame_view = {.subframe = subframe};
    if (!sequencer_camera(sequencer, moment, &frame_view.camera, error))
        return false;
    if (fresh && sequencer->scene.lighting.on && format->projection != PROJECTION_PLAIN)
        frame_view_meter_faces(&render->renderer, format, &frame_view.camera);
    for (; frame_view.face < projection_face_count(format->projection) && !interrupt_received();
         frame_view.face++) {
        frame_view.exposure = fresh && frame_view.face == 0 ? &exposure : NULL;
        render->frame->samples +=
            frame_view_draw(&render->renderer, format, &frame_view,
                            render->view.pixels ? render->view.pixels : render->sum.pixels);
        if (!render->frame->warnings.length)
            renderer_warnings(&render->renderer, &render->frame->warnings);
        if (render->view.pixels)
            view_add(render, frame_view.face);
    }
    return true;
}

/* Outside a dome's circle the picture is black, or clear where it has alpha. */
static void corners_blank(const FrameRender *render) {
    const FrameFormat *format = render->format;
    size_t size = (size_t)format->bits / 2;
    char *pixel = render->frame->rgba;
    for (int y = 0; y < format->height; y++)
        for (int x = 0; x < format->width; x++, pixel += size)
            if (!projection_covers(format->projection, &render->sum, x, y))
                memset(pixel, 0, size);
}

static void frame_finish(FrameRender *render, Gpu *gpu) {
    const FrameFormat *format = render->format;
    Renderer *renderer = &render->renderer;
    View view = view_make(&renderer->request.view.camera, format->width, format->height);
    Resource sum = {0};
    if (render->sum.pixels) {
        image_reserve(gpu, &sum, GL_RGBA16F, format->width, format->height);
        image_upload(gpu, &sum, GL_RGBA, GL_FLOAT, render->sum.pixels);
    }
    Resource *linear = render->sum.pixels ? &sum : &renderer->picture;
    image_read(gpu, renderer_encode(renderer, linear, &view, ROLE_WHOLE, format->bits), GL_RGBA,
               format->bits == 16 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, render->frame->rgba);
    resource_free(&sum);
    if (format->projection == PROJECTION_DOME)
        corners_blank(render);
}

static LinearImage linear_image_new(int width, int height) {
    return (LinearImage){NEW(float, 4 * (size_t)width * (size_t)height), width, height};
}

bool frame_draw(Gpu *gpu, Sequencer *sequencer, const FrameFormat *format, double time,
                FilmFrame *frame, Error *error) {
    FrameRender render = {sequencer, format, frame};
    frame->samples = 0;
    bool several = format->subframes > 1 || format->projection != PROJECTION_PLAIN;
    if (several || frame_view_is_tiled(gpu, format))
        render.sum = linear_image_new(format->width, format->height);
    if (several) {
        Box window = frame_view_window(format);
        render.view = linear_image_new(window.width, window.height);
    }
    bool drawn = true;
    for (int i = 0; i < format->subframes && drawn && !interrupt_received(); i++)
        drawn = subframe_draw(&render, gpu, time, i, error);
    if (drawn && !interrupt_received())
        frame_finish(&render, gpu);
    if (render.renderer.method)
        renderer_close(&render.renderer);
    free(render.sum.pixels);
    free(render.view.pixels);
    return drawn && gpu_check(gpu, error);
}

void frame_close(FilmFrame *frame) {
    meter_close(&frame->meter);
    text_free(&frame->warnings);
}
