#include "app/film/preview.h"

#include "app/viewer/pacer.h"
#include "engine/stored_options.h"
#include "platform/clock.h"

#include <string.h>

struct Preview {
    Gpu *gpu;
    Pacer pacer; /* only shares out the time, as in a window */
    Live *live;  /* NULL before the first frame */
    /* A renderer's scene must outlive it, so a morph builds the next scene in a second sequencer.
     * `spare` is NULL unless the film morphs. */
    Sequencer *shown, *spare, *owned;
    Text variation; /* of the shown scene */
    LiveRequest request;
    double time, steering_seconds;
    double first_scale; /* of the camera at time 0 */
    FrameTimer timer;
    Resource stretched;
};

static double camera_scale(const Camera *camera) {
    return vec_length(camera->frame.row[0]);
}

Preview *preview_new(Gpu *gpu, Sequencer *sequencer, const FrameFormat *format, double fps,
                     Error *error) {
    Preview *preview = NEW(Preview, 1);
    *preview = (Preview){gpu,
                         {SWAP_MAILBOX, 1 / fps},
                         .shown = sequencer,
                         .request = {.width = format->width, .height = format->height},
                         .timer = {.software = gpu->software}};
    bool opened = sequencer_camera(sequencer, 0, &preview->request.camera, error);
    preview->first_scale = camera_scale(&preview->request.camera);
    if (opened && sequencer->timeline.morphs) {
        preview->spare = preview->owned = NEW(Sequencer, 1);
        opened = sequencer_open(preview->spare, sequencer->input, sequencer->aspect,
                                sequencer->timeline.period, error);
    }
    if (opened)
        return preview;
    preview_free(preview);
    return NULL;
}

void preview_free(Preview *preview) {
    if (!preview)
        return;
    live_free(preview->live);
    timer_free(&preview->timer);
    resource_free(&preview->stretched);
    if (preview->owned)
        sequencer_close(preview->owned);
    free(preview->owned);
    text_free(&preview->variation);
    free(preview);
}

/* All that tells one scene of a morph from another, apart from where the camera is. */
static Text variation_describe(const Sequencer *sequencer) {
    Overrides asked = sequencer->asked;
    settings_drop_camera(&asked.settings);
    Text variation = {0};
    stored_options_write(&variation, &sequencer->scene, &asked);
    text_add_number(&variation, sequencer->scene.settings.aperture);
    return variation;
}

/* Shows the spare scene if it differs. Between equal keys it does not, so the picture converges. */
static void morph_advance(Preview *preview) {
    Sequencer *next = preview->spare;
    Text variation = variation_describe(next);
    preview->request.changed =
        strcmp(text_string(&variation), text_string(&preview->variation)) != 0;
    text_free(&preview->variation);
    preview->variation = variation;
    if (!preview->request.changed)
        return;
    if (preview->live)
        live_replace_scene(preview->live, &next->scene);
    preview->spare = preview->shown;
    preview->shown = next;
}

Sequencer *preview_seek(Preview *preview, double time, Error *error) {
    double started = clock_seconds();
    Sequencer *sequencer = preview->spare ? preview->spare : preview->shown;
    LiveRequest *request = &preview->request;
    Camera before = request->camera;
    sequencer_advance_autopilot(sequencer, time);
    if (!sequencer_set_time(sequencer, time, error) ||
        !sequencer_camera(sequencer, time, &request->camera, error))
        return NULL;
    /* The floating origin may have moved, so the last camera is found again in its coordinates. */
    if (sequencer->pilot && preview->live &&
        !sequencer_camera(sequencer, preview->time, &before, error))
        return NULL;
    request->motion = preview->live ? camera_motion(&before, &request->camera) : affine_identity();
    if (preview->spare)
        morph_advance(preview);
    preview->time = time;
    /* The way to a range's first frame is no part of that frame. */
    preview->steering_seconds = preview->live ? clock_seconds() - started : 0;
    return sequencer;
}

/* Interpolates linearly, as the window does. */
static Resource *picture_stretch(Preview *preview, Resource *picture) {
    int width = preview->request.width, height = preview->request.height;
    if (picture->width == width && picture->height == height)
        return picture;
    image_reserve(preview->gpu, &preview->stretched, GL_RGBA8, width, height);
    resource_lend(preview->gpu, picture);
    const GLenum targets[] = {GL_READ_FRAMEBUFFER, GL_DRAW_FRAMEBUFFER};
    const GLuint textures[] = {picture->texture, preview->stretched.texture};
    GLuint framebuffers[2];
    glGenFramebuffers(2, framebuffers);
    for (int i = 0; i < 2; i++) {
        glBindFramebuffer(targets[i], framebuffers[i]);
        glFramebufferTexture(targets[i], GL_COLOR_ATTACHMENT0, textures[i], 0);
    }
    glBlitFramebuffer(0, 0, picture->width, picture->height, 0, 0, width, height,
                      GL_COLOR_BUFFER_BIT, GL_LINEAR);
    glDeleteFramebuffers(2, framebuffers);
    return &preview->stretched;
}

/* Of a frame that has been read back; 0 if the driver does not tell. */
static double device_seconds(FrameTimer *timer, const Gpu *gpu, uint64_t frame) {
    for (DeviceTimes times; timer_read(timer, gpu, &times);)
        if (times.frame == frame)
            return times.seconds[timer->kind];
    return 0;
}

bool preview_draw(Preview *preview, FilmFrame *frame, PreviewStats *stats, Error *error) {
    Gpu *gpu = preview->gpu;
    const Sequencer *shown = preview->shown;
    LiveRequest *request = &preview->request;
    double started = clock_seconds();
    if (!preview->live)
        preview->live = live_new(gpu, &shown->scene, NULL);
    pacer_learn(&preview->pacer, preview->steering_seconds, 0);
    request->seconds = pacer_allowance(&preview->pacer);
    uint64_t number = timer_begin_frame(&preview->timer);
    timer_begin_work(&preview->timer);
    stats->frame = live_frame(preview->live, request);
    timer_end_work(&preview->timer);
    timer_end_frame(&preview->timer, gpu);
    double host_seconds = preview->steering_seconds + clock_seconds() - started;
    gpu_wait(gpu);
    if (!gpu_check(gpu, error))
        return false;

    image_read(gpu, picture_stretch(preview, stats->frame.picture), GL_RGBA, GL_UNSIGNED_BYTE,
               frame->rgba);
    stats->seconds = double_max(host_seconds, device_seconds(&preview->timer, gpu, number));
    stats->log_zoom = shown->pilot ? shown->rig.log_zoom
                                   : log(camera_scale(&request->camera) / preview->first_scale);
    frame->samples = stats->frame.samples;
    return gpu_check(gpu, error);
}
