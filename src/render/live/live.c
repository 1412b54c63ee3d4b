#include "render/live/live.h"

#include "gpu/pass.h"
#include "platform/clock.h"
#include "render/floats.h"
#include "render/live/governor.h"

#include <string.h>

const Program live_programs[] = {{"reproject", "reproject.comp"}, {0}};

static const double HISTORY_WEIGHT = 0.78; /* of the last frame, in a moving one */
static const double CHANGED_WEIGHT = 0.4;  /* the same, if the scene changes too */
static const double HISTORY_FRAMES = 4;    /* what the history is worth once the camera stops */
static const double EXPOSURE_SECONDS = 0.4;

struct Live {
    Renderer renderer;
    Governor governor;
    LiveRequest last;
    Resource history[2];
    int newest;            /* of those */
    double history_spp;    /* what it was worth when the camera stopped */
    bool started, resting; /* a frame has been drawn; the request is the converging one */
    uint64_t frames;
    LiveFrame frame;
};

Live *live_new(Gpu *gpu, const Scene *scene, const Live *last) {
    Live *live = NEW(Live, 1);
    renderer_open(&live->renderer, gpu, scene);
    bool alike = last && strcmp(last->renderer.method->name, live->renderer.method->name) == 0;
    live->governor = alike ? last->governor : governor_make();
    live->governor.warm = false;
    return live;
}

void live_free(Live *live) {
    if (!live)
        return;
    renderer_close(&live->renderer);
    resource_free(&live->history[0]);
    resource_free(&live->history[1]);
    free(live);
}

void live_replace_scene(Live *live, const Scene *scene) {
    Gpu *gpu = live->renderer.context.gpu;
    renderer_close(&live->renderer);
    renderer_open(&live->renderer, gpu, scene);
    live->started = false;
}

Renderer *live_renderer(Live *live) {
    return &live->renderer;
}

static bool request_moves(const Live *live, const LiveRequest *request) {
    Affine still = affine_identity();
    double change = vec_length(request->motion.shift);
    for (int i = 0; i < 3; i++)
        change += vec_distance(request->motion.row[i], still.row[i]);
    return !live->started || request->changed || change > 0 || request->width != live->last.width ||
           request->height != live->last.height || request->camera.fov != live->last.camera.fov;
}

static void live_begin(Live *live, const LiveRequest *request, double scale, double samples) {
    Renderer *renderer = &live->renderer;
    const Scene *scene = renderer->context.scene;
    double pixels = (double)request->width * request->height;
    scale = double_min(scale, sqrt(renderer_max_pixels(renderer->context.gpu) / pixels));
    double started = clock_seconds();
    RenderRequest next = {.view = scene_view(scene, &request->camera,
                                             int_max((int)(request->width * scale), 1),
                                             int_max((int)(request->height * scale), 1)),
                          .seed = scene->settings.seed + (live->resting ? 0 : live->frames),
                          .draft = !live->resting};
    renderer->host_seconds += clock_seconds() - started;

    next.samples = live->resting ? renderer_spp(renderer) * view_pixels(&next.view) : samples;
    next.steadiness = live->resting ? 0 : exp(-request->seconds / EXPOSURE_SECONDS);
    renderer_begin(renderer, &next);
}

/* Blends in the history, moved to where its surfaces are now. A moving frame becomes the history;
 * a resting one leaves it as it is, to fade as samples come. */
static Resource *live_reproject(Live *live, const LiveRequest *request, double weight) {
    Renderer *renderer = &live->renderer;
    const View *view = &renderer->request.view;
    Gpu *gpu = renderer->context.gpu;
    Resource *picture = renderer_resolve(renderer), *history = &live->history[live->newest];
    Resource *target = &live->history[!live->newest];
    if (live->resting && weight == 0)
        return picture;
    Affine back = affine_identity();
    affine_invert(&request->motion, 3, &back);
    Resource *depth = renderer->method->depth ? renderer->method->depth(renderer->instance) : NULL;
    ReprojectPass pass = {
        .span = float4_make(vec(view->width / view->scale, view->height / view->scale, 0), 0),
        .weight = history->texture ? (float)weight : 0,
        .perspective = view->camera.perspective,
        .has_depth = depth != NULL};
    rows_store(pass.back, &back);
    image_reserve(gpu, target, GL_RGBA16F, view->width, view->height);
    pass_cover(gpu,
               &(Pass){live_programs, PASS_PARAMETERS(pass),
                       .textures = {history->texture ? history : picture, depth ? depth : picture},
                       .images = {target}, .loads = {[1] = picture}},
               view->width, view->height);
    live->newest ^= !live->resting;
    return target;
}

LiveFrame live_frame(Live *live, const LiveRequest *request) {
    Renderer *renderer = &live->renderer;
    Gpu *gpu = renderer->context.gpu;
    bool moves = request_moves(live, request);
    if (!moves && live->frame.converged) {
        live->frame.samples = live->frame.host_seconds = 0;
        return live->frame;
    }
    double started = clock_seconds(), pixels = (double)request->width * request->height;
    bool reshaped = request->width != live->last.width || request->height != live->last.height;
    renderer->host_seconds = 0;
    double samples;
    if (moves) {
        FramePlan plan =
            governor_plan(&live->governor, request->seconds, pixels, renderer->method->draft_spp,
                          renderer->method->draft_spp == 1 ? 1 : renderer->method->spp);
        live->resting = false;
        live_begin(live, request, plan.scale, samples = plan.samples);
    } else {
        if (!live->resting) {
            live->resting = true;
            live->history_spp = HISTORY_FRAMES * renderer->samples / pixels;
            live_begin(live, request, 1, 0);
        }
        samples = double_min(governor_resting_samples(&live->governor, request->seconds, pixels),
                             renderer->request.samples - renderer->samples);
    }
    double before = renderer->samples;
    renderer_add(renderer, samples);
    gpu_wait(gpu);
    double sampled = clock_seconds();

    const View *view = &renderer->request.view;
    double spp = renderer->samples / view_pixels(view);
    double weight = reshaped ? 0 : request->changed ? CHANGED_WEIGHT : HISTORY_WEIGHT;
    bool converged = live->resting && renderer_finished(renderer, renderer->request.samples);
    if (live->resting) {
        double odds = pow(live->history_spp / double_max(spp, 1e-9), 2);
        weight = converged || odds < 0.02 ? 0 : odds / (1 + odds);
    }
    Resource *picture =
        renderer_encode(renderer, live_reproject(live, request, weight), view, ROLE_WHOLE, 8);
    gpu_wait(gpu);

    live->frame =
        (LiveFrame){picture, renderer->samples - before, spp, renderer->host_seconds, converged};
    if (moves)
        governor_learn(&live->governor, &(FrameTiming){view_pixels(view), live->frame.samples,
                                                       renderer->host_seconds,
                                                       sampled - started - renderer->host_seconds,
                                                       clock_seconds() - sampled});
    live->last = *request;
    live->started = true;
    live->frames++;
    return live->frame;
}
