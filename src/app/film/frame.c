#include "app/film/frame.h"

#include "platform/signals.h"

#include <string.h>

typedef struct {
    Sequencer *sequencer;
    const FrameFormat *format;
    Frame *frame;
    Renderer renderer;
    Exposure metered;
    Plate sum, view; /* empty unless the frame is made of several views */
} Take;

bool frame_check(const Gpu *gpu, const FrameFormat *format, Error *error) {
    Box view = shot_window(format);
    double most = renderer_max_pixels(gpu);
    int side = gpu->limits.texture_side;
    if (int_max(format->width, format->height) > side)
        return error_set(error, "frames of %dx%d are past this device's limit of %d pixels a side",
                         format->width, format->height, side);
    double excess = (double)view.width * view.height / most;
    if (excess <= 1)
        return true;
    double shrink = 1 / sqrt(excess);
    return error_set(error,
                     "frames of %dx%d are past this device's limit of %.0f pixels in one view; in "
                     "this shape, that is about %dx%d",
                     format->width, format->height, most, (int)(shrink * format->width),
                     (int)(shrink * format->height));
}

bool frame_cue(Sequencer *sequencer, const FrameFormat *format, double time, Error *error) {
    sequencer_fly(sequencer, time + format->shutter / 2);
    return sequencer_stage(sequencer, time, error);
}

void frame_describe(const FrameFormat *format, double time, Text *text) {
    text_printf(text, "time ");
    text_add_number(text, time);
    text_printf(text, "\nshutter ");
    text_add_number(text, format->shutter);
    text_printf(text, "\nsubframes %d\nprojection %s\n", format->subframes,
                projection_name(format->projection));
}

static void view_add(Take *take, int face) {
    const FrameFormat *format = take->format;
    image_read(take->renderer.context.gpu, &take->renderer.picture, GL_RGBA, GL_FLOAT,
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
    Sequencer *sequencer = take->sequencer;
    double moment = time + format->shutter * ((subframe + 0.5) / format->subframes - 0.5);
    bool fresh = subframe == 0 || sequencer->timeline.morphs;
    if (fresh && take->renderer.method) {
        renderer_close(&take->renderer);
        take->renderer.method = NULL;
    }
    if (format->subframes > 1 && !sequencer_stage(sequencer, moment, error))
        return false;
    if (fresh)
        renderer_open(&take->renderer, gpu, &sequencer->scene);
    if (subframe == 0 && take->renderer.method->meters)
        take->metered = meter_read(&take->frame->meter, gpu, sequencer, format, time);
    Exposure exposure = take->metered;
    Shot shot = {.subframe = subframe};
    if (!sequencer_camera(sequencer, moment, &shot.camera, error))
        return false;
    for (; shot.face < projection_face_count(format->projection) && !interrupt_received();
         shot.face++) {
        shot.exposure = fresh && shot.face == 0 ? &exposure : NULL;
        shot_draw(&take->renderer, format, &shot);
        take->frame->samples += take->renderer.samples;
        if (!take->frame->warnings.length)
            renderer_warnings(&take->renderer, &take->frame->warnings);
        if (take->sum.pixels)
            view_add(take, shot.face);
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
    View view = view_make(&renderer->request.view.camera, format->width, format->height);
    Resource sum = {0};
    if (take->sum.pixels) {
        image_reserve(gpu, &sum, GL_RGBA16F, format->width, format->height);
        image_upload(gpu, &sum, GL_RGBA, GL_FLOAT, take->sum.pixels);
    }
    Resource *linear = take->sum.pixels ? &sum : &renderer->picture;
    image_read(gpu, renderer_encode(renderer, linear, &view, ROLE_WHOLE, format->bits), GL_RGBA,
               format->bits == 16 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_BYTE, take->frame->rgba);
    resource_free(&sum);
    if (format->projection == PROJECTION_DOME)
        corners_blank(take);
}

static Plate plate_new(int width, int height) {
    return (Plate){NEW(float, 4 * (size_t)width * (size_t)height), width, height};
}

bool frame_draw(Gpu *gpu, Sequencer *sequencer, const FrameFormat *format, double time,
                Frame *frame, Error *error) {
    Take take = {sequencer, format, frame};
    frame->samples = 0;
    if (format->subframes > 1 || format->projection != PROJECTION_PLAIN) {
        take.sum = plate_new(format->width, format->height);
        Box window = shot_window(format);
        take.view = plate_new(window.width, window.height);
    }
    bool drawn = true;
    for (int i = 0; i < format->subframes && drawn && !interrupt_received(); i++)
        drawn = subframe_draw(&take, gpu, time, i, error);
    if (drawn && !interrupt_received())
        take_finish(&take, gpu);
    if (take.renderer.method)
        renderer_close(&take.renderer);
    free(take.sum.pixels);
    free(take.view.pixels);
    return drawn && gpu_check(gpu, error);
}

void frame_close(Frame *frame) {
    meter_close(&frame->meter);
    text_free(&frame->warnings);
}
