#include "render/live/live.h"

#include "platform/clock.h"
#include "render/light/light_cells.h"
#include "render/live/governor.h"
#include "render/live/history.h"

#include <string.h>

static const double CHANGED_WEIGHT = 0.6; /* of a frame against the history of another scene */
static const double HISTORY_FRAMES = 4;   /* what the history is worth once the camera stops */
static const double EXPOSURE_SECONDS = 0.4;
/* Past this part of the frame's time, the host starts no further round. */
static const double MAX_ROUNDS_SHARE = 0.25;

/* A frame whose times the device has yet to tell. */
typedef struct {
    FrameWork work;
    bool typical; /* it was a moving one, and compiled nothing */
} PendingFrame;

struct Live {
    Renderer renderer;
    Governor governor;
    FrameTimer timer;
    PendingFrame pending[TIMER_FRAMES];
    History history;
    ResourcePool spares; /* of the last scene */
    ExposureMeter meter;
    LightHistory light;
    LiveRequest last;
    Affine motion;         /* of the draft that is being drawn */
    double history_spp;    /* what the history was worth when the camera stopped */
    bool started, resting; /* a frame has been drawn; the request is the converging one */
    uint64_t frames;
    LiveFrame frame;
};

Live *live_new(Gpu *gpu, const Scene *scene, const Live *last) {
    Live *live = NEW(Live, 1);
    renderer_open(&live->renderer, gpu, scene);
    bool alike = last && strcmp(last->renderer.method->name, live->renderer.method->name) == 0;
    live->governor = alike  ? last->governor
                     : last ? governor_for_other_method(&last->governor)
                            : governor_make(gpu->software);
    live->timer.software = gpu->software;
    return live;
}

void live_free(Live *live) {
    if (!live)
        return;
    renderer_close(&live->renderer);
    history_free(&live->history);
    light_history_free(&live->light);
    resource_pool_free(&live->spares);
    timer_free(&live->timer);
    readback_free(&live->meter.readback);
    free(live);
}

void live_replace_scene(Live *live, const Scene *scene) {
    Gpu *gpu = live->renderer.context.gpu;
    gpu->pool = &live->spares;
    renderer_replace_scene(&live->renderer, scene);
    gpu->pool = NULL;
    live->started = false;
}

Renderer *live_renderer(Live *live) {
    return &live->renderer;
}

static bool request_moves(const Live *live, const LiveRequest *request) {
    return !live->started || request->changed || !affine_is_identity(&request->motion) ||
           request->width != live->last.width || request->height != live->last.height ||
           request->camera.fov != live->last.camera.fov;
}

static void device_times_learn(Live *live) {
    for (DeviceTimes times; timer_read(&live->timer, live->renderer.context.gpu, &times);) {
        const PendingFrame *pending = &live->pending[times.frame % TIMER_FRAMES];
        if (pending->typical)
            governor_learn_device(&live->governor, &pending->work, times.seconds, times.behind);
    }
}

static View view_scaled(const Live *live, const LiveRequest *request, double scale) {
    const Renderer *renderer = &live->renderer;
    double pixels = (double)request->width * request->height;
    scale = double_min(scale, sqrt(renderer_max_pixels(renderer->context.gpu) / pixels));
    return scene_view(renderer->context.scene, &request->camera,
                      int_max((int)(request->width * scale), 1),
                      int_max((int)(request->height * scale), 1));
}

/* Adds rounds toward this many samples in all. A round of most methods is a whole sample pass,
 * which costs the host some time however fast the device is. */
static void rounds_add(Live *live, double wanted, double deadline) {
    Renderer *renderer = &live->renderer;
    double round;
    do {
        double before = renderer->samples;
        renderer_add(renderer, wanted - before);
        round = renderer->samples - before;
    } while (!renderer_finished(renderer, wanted) && !renderer_shading_lags(renderer) &&
             renderer->samples + 0.9 * round <= wanted &&
             (live->timer.software || clock_seconds() < deadline));
    live->meter.version++;
}

static Resource *live_encode(Live *live) {
    live->timer.kind = WORK_PIXELS;
    Resource *picture = renderer_output(&live->renderer, 8);
    live->timer.kind = WORK_DISPLAY;
    return picture;
}

/* `spp` is 0 if the frame is to be upsampled. The nearer a frame is to a still, the less it needs
 * the jitter. */
static HistoryInput history_input_make(const Live *live, const LiveRequest *request,
                                       const View *view, double spp) {
    const Method *method = live->renderer.method;
    HistoryInput input = {.view = view,
                          .motion = request->motion,
                          .weight = 1,
                          .changed = request->changed,
                          .noisy = method->noisy_drafts};
    if (method->diagram || request->edited || request->width != live->last.width ||
        request->height != live->last.height || request->camera.fov != live->last.camera.fov)
        return input;
    input.weight = request->changed ? CHANGED_WEIGHT : history_weight(input.noisy);
    double done = input.noisy || spp <= 1 ? 0 : double_min(spp / method->spp, 1);
    history_jitter(live->frames, input.jitter);
    for (int i = 0; i < 2; i++)
        input.jitter[i] *= request->changed ? 0 : 1 - done;
    return input;
}

static void moving_frame_draw(Live *live, const LiveRequest *request, double deadline) {
    Renderer *renderer = &live->renderer;
    const Method *method = renderer->method;
    FrameBudget budget = {request->seconds,
                          (double)request->width * request->height,
                          method->draft_spp,
                          double_max(method->spp, method->max_draft_spp),
                          history_max_upsampling(method->noisy_drafts),
                          request->host_slack};
    FramePlan plan = governor_plan(&live->governor, &budget);

    View view = view_scaled(live, request, plan.scale);
    int width = int_max((int)(request->width * plan.display_scale), 1),
        height = int_max((int)(request->height * plan.display_scale), 1);
    view.upsampling = (double)width / view.width;
    HistoryInput input = history_input_make(
        live, request, &view, view.width < width ? 0 : plan.samples / view_pixels(&view));
    live->resting = false;
    live->motion = request->motion;
    renderer_begin(renderer,
                   &(RenderRequest){view_jittered(&view, input.jitter),
                                    .seed = renderer->context.scene->settings.seed + live->frames,
                                    .samples = plan.samples,
                                    .steadiness = exp(-request->seconds / EXPOSURE_SECONDS),
                                    .draft = true, .motion = request->edited ? NULL : &live->motion,
                                    .light_history = &live->light, .meter = &live->meter});
    rounds_add(live, plan.samples, deadline);
    input.picture = live_encode(live);
    input.depth = view.camera.perspective ? renderer_depth(renderer) : NULL;
    live->frame.picture = history_add(&live->history, renderer->context.gpu, &input, width, height);
    live->frame.samples = renderer->samples;
}

/* The history fades as the samples come. The last frame waits for the exposure of all of them. */
static void resting_frame_draw(Live *live, const LiveRequest *request, double deadline) {
    Renderer *renderer = &live->renderer;
    double pixels = (double)request->width * request->height;
    if (!live->resting) {
        live->resting = true;
        live->history_spp = HISTORY_FRAMES * renderer->samples / pixels;
        View view = view_scaled(live, request, 1);
        renderer_begin(renderer,
                       &(RenderRequest){view, .seed = renderer->context.scene->settings.seed,
                                        .samples = renderer_spp(renderer) * view_pixels(&view),
                                        .light_history = &live->light, .meter = &live->meter});
    }
    double before = renderer->samples, wanted = renderer->request.samples;
    if (!renderer_finished(renderer, wanted))
        rounds_add(
            live,
            double_min(before + governor_resting_samples(&live->governor, request->seconds, pixels),
                       wanted),
            deadline);
    Resource *picture = live_encode(live);
    bool finished = renderer_finished(renderer, wanted);
    double odds = pow(live->history_spp * view_pixels(&renderer->request.view) /
                          double_max(renderer->samples, 1e-9),
                      2);
    live->frame.picture = history_fade(&live->history, renderer->context.gpu, picture,
                                       finished || odds < 0.02 ? 0 : odds / (1 + odds));
    live->frame.samples = renderer->samples - before;
    live->frame.converged =
        finished && (!renderer->method->meters || live->meter.version_read == live->meter.version);
}

LiveFrame live_frame(Live *live, const LiveRequest *request) {
    Renderer *renderer = &live->renderer;
    Gpu *gpu = renderer->context.gpu;
    bool moves = request_moves(live, request);
    if (!moves && live->frame.converged) {
        live->frame.samples = live->frame.host_seconds = 0;
        return live->frame;
    }
    double started = clock_seconds(), deadline = started + MAX_ROUNDS_SHARE * request->seconds;
    int compiled = gpu->compiled_count;
    device_times_learn(live);
    PendingFrame *pending = &live->pending[timer_begin_frame(&live->timer) % TIMER_FRAMES];
    gpu->timer = &live->timer;
    gpu->pool = &live->spares;
    live->timer.kind = WORK_DISPLAY;
    if (moves && live->resting && live->started)
        history_replace(&live->history, gpu, live->frame.picture);
    live->timer.kind = WORK_SAMPLES;
    live->frame = (LiveFrame){0};
    (moves ? moving_frame_draw : resting_frame_draw)(live, request, deadline);
    gpu->timer = NULL;
    gpu->pool = NULL;
    resource_pool_free(&live->spares);
    double on_device = timer_end_frame(&live->timer, gpu);

    LiveFrame *frame = &live->frame;
    const View *view = &renderer->request.view;
    frame->width = view->width;
    frame->height = view->height;
    frame->spp = renderer->samples / view_pixels(view);
    frame->host_seconds = clock_seconds() - started - on_device;
    *pending = (PendingFrame){{{frame->samples, view_pixels(view),
                                (double)frame->picture->width * frame->picture->height},
                               frame->host_seconds},
                              moves && live->frames > 0 && compiled == gpu->compiled_count};
    if (pending->typical)
        governor_learn_host(&live->governor, frame->host_seconds);
    live->last = *request;
    live->started = true;
    live->frames++;
    return *frame;
}
