#include "engine/still/still.h"

#include "base/log.h"
#include "engine/still/checkpoint.h"
#include "engine/stored_options.h"
#include "platform/clock.h"
#include "render/poster.h"

enum { NOTABLE_TILES = 16 };

typedef struct {
    const StillRequest *request;
    const StillHost *host;
    View view;
    Raster raster;
    Renderer renderer;
    Poster poster;
    PictureWriter picture;
    Text warnings;
    double spp;              /* that is planned */
    double done;             /* the fraction of the tiles */
    double samples, seconds; /* of drawing, so far */
    int tile_count;
    Layer layer;
    Checkpoint checkpoint;
    bool has_samples; /* some tile has had samples, here or elsewhere */
    bool saw_set;     /* and some of the set was in it */
    bool stopped;     /* by the host */
} Still;

bool still_view(const Scene *scene, Content content, View *view, Error *error) {
    const Settings *settings = &scene->settings;
    int width = settings->size[0], height = settings->size[1];
    Camera camera;
    if (!scene_camera(scene, (double)width / height, &camera, error))
        return false;
    if (settings_has(settings, SETTING_CHANNEL) && content != CONTENT_VALUES)
        return error_usage(error, "--channel needs an output that ends in .pfm");
    if (settings->channel == CHANNEL_DISTANCE && settings->method != METHOD_ESCAPE)
        return error_usage(error, "--channel distance needs --method escape");
    if (settings->channel == CHANNEL_DEPTH && !camera.perspective)
        return error_usage(error, "--channel depth needs a 3D view, and this one is flat");
    *view = scene_view(scene, &camera, width, height);
    return settings->spp * view_pixels(view) <= RENDERER_MAX_SAMPLES ||
           error_set(error, "%g samples a pixel at this size are past the limit of %.2g samples",
                     settings->spp, RENDERER_MAX_SAMPLES);
}

static void host_report(const Still *still, const char *stage, double fraction) {
    if (still->host->progress)
        still->host->progress(still->host->context, stage, fraction);
}

static bool host_has_cancelled(const Still *still) {
    return still->host->cancelled && still->host->cancelled(still->host->context);
}

/* A part of a shard is of no use. */
static void host_mark_worth_keeping(const Still *still) {
    if (still->host->worth_keeping && !still->request->shard.blocks)
        still->host->worth_keeping(still->host->context);
}

/* With --spp alone the rounds do not depend on the clock, so the bytes repeat. Against a deadline
 * they grow while the speed is being learnt. `part` is the tile's fraction of the work. */
static bool tile_sample(Still *still, const RenderRequest *request, double part, Error *error) {
    const Settings *settings = &still->request->scene->settings;
    Renderer *renderer = &still->renderer;
    bool timed = settings_has(settings, SETTING_TIME);
    double wanted = timed && !settings_has(settings, SETTING_SPP) ? INFINITY : request->samples;
    double seconds = timed ? part * settings->time : INFINITY, started = clock_seconds(), spent = 0;
    renderer_begin(renderer, request);
    if (!checkpoint_restore(&still->checkpoint, renderer, error))
        return false;
    while (!renderer_finished(renderer, wanted) && spent < seconds) {
        bool shown = still->has_samples || renderer->samples > 0;
        if (shown || renderer->method->short_rounds)
            host_mark_worth_keeping(still);
        still->stopped = host_has_cancelled(still) && (shown || still->done > 0);
        bool progressed = spent > 0 || still->seconds > 0;
        if ((progressed || still->stopped) &&
            !checkpoint_save(&still->checkpoint, renderer, still->stopped, error))
            return false;
        if (still->stopped)
            break;
        double samples = wanted - renderer->samples;
        if (timed) {
            double affordable = spent > 0 ? renderer->samples * (seconds - spent) / spent : 0;
            samples = double_min(
                samples, double_max(double_min(affordable, 8 * renderer->samples), 1 << 20));
        }
        renderer_add(renderer, samples);
        gpu_wait(renderer->context.gpu);
        spent = clock_seconds() - started;
        host_report(still, "rendering",
                    still->done +
                        part *
                            double_min(double_max(renderer->samples / wanted, spent / seconds), 1));
    }
    host_mark_worth_keeping(still);
    still->has_samples |= renderer->samples > 0;
    still->saw_set = still->saw_set || renderer_saw_set(renderer);
    still->done += part;
    still->samples += renderer->samples;
    still->seconds += spent;
    if (!still->warnings.length)
        renderer_warnings(renderer, &still->warnings);
    return true;
}

/* Skips a tile that belongs to another shard or is in the checkpoint. The first tile with any
 * samples sets the unit of the linear channel for all tiles, so that one is sampled briefly even
 * so. */
static bool tile_skip(Still *still, const RenderRequest *request, Box part, Error *error) {
    Renderer *renderer = &still->renderer;
    if (still->has_samples || request->purpose != PURPOSE_VALUES || still->tile_count == 1)
        return true;
    renderer_begin(renderer, request);
    while (!renderer_finished(renderer, 1))
        renderer_add(renderer, 1);
    still->has_samples = renderer->samples > 0;
    char *pixels = tile_read(&still->raster, renderer, part, error);
    bool taken = pixels;
    free(pixels);
    return taken;
}

/* The picture keeps the size and the samples that it got, whatever later defaults may be. */
static void overrides_pin_size_and_spp(Still *still, double spp) {
    Settings *asked = &still->request->asked->settings;
    settings_set_size(asked, still->view.width, still->view.height);
    asked->spp = spp;

    settings_mark(asked, SETTING_SPP);
    settings_drop(asked, SETTING_TIME);
}

/* The stored options precede the pixels in the file, so under --time they record the sample count
 * that the first tile reached. */
static bool still_open_file(Still *still, Error *error) {
    const StillRequest *request = still->request;
    const Renderer *renderer = &still->renderer;
    bool cut_short = still->stopped || settings_has(&request->asked->settings, SETTING_TIME);
    overrides_pin_size_and_spp(
        still, cut_short && renderer->samples > 0
                   ? double_max(still->spp * renderer->samples / renderer->request.samples, 1e-6)
                   : still->spp);
    return gpu_check(renderer->context.gpu, error) &&
           picture_open(&still->picture, request->target, &still->raster, request->scene,
                        request->asked, error);
}

static void layer_make(Still *still) {
    const StillRequest *request = still->request;
    overrides_pin_size_and_spp(still, still->spp);
    Text stored = {0};
    stored_options_write(&stored, request->scene, request->asked);
    still->layer.record = (ShardRecord){.index = request->shard.index,
                                        .count = int_max(request->shard.count, 1),
                                        .content = (int32_t)request->content,
                                        .tile_width = still->poster.tile_width,
                                        .tile_height = still->poster.tile_height};
    layer_describe(&still->layer, text_string(&stored), request->scene->model->source.text);
    text_free(&stored);
}

static Box still_tile(const Still *still, int index) {
    const Poster *poster = &still->poster;
    return raster_tile(&still->raster, poster->tile_width, poster->tile_height, index);
}

static char *tile_upsample(Still *still, const View *view, Box part, Error *error) {
    Poster *poster = &still->poster;
    Renderer *renderer = &still->renderer;
    Gpu *gpu = renderer->context.gpu;
    if (!poster->upsampler.source) {
        double done = still->done;
        still->done = 0;
        if (!tile_sample(still, &poster->source, 1, error))
            return NULL;
        upsampler_open(&poster->upsampler, renderer);
        still->done = done;
    }
    still->done += (double)part.width * part.height / view_pixels(&still->view);
    host_report(still, "enlarging", still->done);
    Resource *tile = upsampler_resolve(&poster->upsampler, gpu, view);
    if (still->raster.content == CONTENT_LINEAR)
        return tile_read_linear(&still->raster, &renderer->context, tile, view->window, part,
                                error);
    Resource *encoded = renderer_encode(renderer, tile, view, ROLE_TILE, still->raster.bits);
    return tile_read_image(&still->raster, gpu, encoded, view->window, part, error);
}

/* Returns a tile's pixels: saved, drawn, or blank once the work has stopped. */
static char *tile_make(Still *still, Box part, Error *error) {
    Renderer *renderer = &still->renderer;
    RenderRequest request = poster_tile(&still->poster, part);
    size_t bytes = raster_bytes(&still->raster, part);
    double fraction = (double)part.width * part.height / view_pixels(&still->view);
    if (checkpoint_has_tile(&still->checkpoint)) {
        char *pixels = memory_new(bytes, 1);
        still->done += fraction;
        if (checkpoint_read_tile(&still->checkpoint, pixels, bytes, error) &&
            tile_skip(still, &request, part, error))
            return pixels;
        free(pixels);
        return NULL;
    }
    if (still->poster.upsampled)
        return tile_upsample(still, &request.view, part, error);
    if (!still->stopped) {
        if (!tile_sample(still, &request, fraction, error))
            return NULL;
        if (!still->stopped || renderer->samples > 0)
            return tile_read(&still->raster, renderer, part, error);
    }
    return memory_new(bytes, 1);
}

static bool whole_draw(Still *still, Error *error) {
    const StillRequest *request = still->request;
    bool ok = true;
    if (request->checkpoint) {
        layer_make(still);
        ok = checkpoint_open(&still->checkpoint, request->checkpoint, &still->layer, error);
    }
    bool resumed = checkpoint_has_tile(&still->checkpoint);
    for (int i = 0; i < still->tile_count && ok && !target_has_failed(request->target); i++) {
        Box part = still_tile(still, i);
        char *pixels = tile_make(still, part, error);
        if (pixels && !still->stopped && i + 1 < still->tile_count)
            checkpoint_add_tile(&still->checkpoint, pixels, raster_bytes(&still->raster, part));
        ok = pixels && (i > 0 || still_open_file(still, error)) &&
             picture_put(&still->picture, part, pixels, error);
        free(pixels);
    }
    still->saw_set |= resumed;
    return picture_close(&still->picture, ok, error);
}

static bool shard_draw(Still *still, Error *error) {
    const StillShard *shard = &still->request->shard;
    Renderer *renderer = &still->renderer;
    layer_make(still);
    record_write(shard->blocks, &still->layer.record, still->layer.text.bytes);
    if (still->tile_count == 1 && renderer->method->resumable) {
        renderer->method->resumable->select_shard(renderer->instance, shard->index, shard->count);
        if (!tile_sample(still, &still->poster.whole, 1, error))
            return false;
        record_write_sums(shard->blocks, renderer);
        still->samples /= shard->count;
        return gpu_check(renderer->context.gpu, error);
    }
    bool ok = true;
    for (int i = 0; i < still->tile_count && ok && !still->stopped &&
                    !target_has_failed(still->request->target);
         i++) {
        Box part = still_tile(still, i);
        if (i % shard->count != shard->index) {
            RenderRequest request = poster_tile(&still->poster, part);
            ok = tile_skip(still, &request, part, error);
            still->done += 1.0 / still->tile_count;
            continue;
        }
        char *pixels = tile_make(still, part, error);
        ok = pixels;
        if (ok)
            record_write_pixels(shard->blocks, pixels, raster_bytes(&still->raster, part));
        free(pixels);
    }
    return ok;
}

static void tiling_warn(const Still *still) {
    const StillRequest *request = still->request;
    if (still->tile_count == 1 && still->renderer.method->resumable)
        return;
    if (still->poster.upsampled && (request->checkpoint || request->shard.count > 1))
        log_warning("this poster is enlarged from one smaller picture, which %s",
                    request->checkpoint ? "a checkpoint cannot save" : "each shard draws in full");
    if (still->renderer.method->tiling != TILING_CULLED && !still->poster.upsampled &&
        still->tile_count > NOTABLE_TILES)
        log_warning("this set cannot be cut to a tile, so each of the %d tiles takes as many "
                    "samples as the whole picture",
                    still->tile_count);
    if (request->shard.index >= still->tile_count)
        log_warning("this picture is shared out by tiles and has only %d, so this shard draws "
                    "none; a smaller --tile makes more",
                    still->tile_count);
    if (request->checkpoint && still->tile_count == 1)
        log_warning("this picture is saved only between tiles, and has just one; add --tile 256");
}

static void outcome_report(const Still *still) {
    const StillHost *host = still->host;
    if (host->finished)
        host->finished(host->context, still->samples, still->seconds);
    if (!host->quiet && !still->saw_set && !still->stopped && !still->request->shard.blocks)
        log_warning(still->renderer.method->tiling == TILING_CULLED
                        ? "no part of the set is in this view"
                        : "no sample fell in this view, so the picture is blank");
    if (!host->quiet && still->warnings.length)
        log_warning("%s", still->warnings.bytes);
}

bool still_draw(const StillRequest *request, bool *stopped, Error *error) {
    const Scene *scene = request->scene;
    const Settings *settings = &scene->settings;
    const StillHost *host = request->host;
    Still still = {request, host};
    if (!still_view(scene, request->content, &still.view, error))
        return false;
    if (!host->quiet && scene->model->kind->warn)
        scene->model->kind->warn(scene, &still.view);
    Gpu *gpu = host->device(host->context, error);
    if (!gpu)
        return false;
    renderer_open(&still.renderer, gpu, scene);
    still.raster = raster_make(scene, &still.view, request->content);
    still.spp = renderer_spp(&still.renderer);
    RenderRequest whole = {still.view, content_purpose(request->content, scene), settings->seed,
                           ceil(still.spp * view_pixels(&still.view))};
    poster_open(&still.poster, &still.renderer, &whole, (int)settings->tile);
    still.tile_count =
        raster_tile_count(&still.raster, still.poster.tile_width, still.poster.tile_height);
    if (!host->quiet)
        tiling_warn(&still);
    bool drawn = (request->shard.blocks ? shard_draw : whole_draw)(&still, error);
    *stopped = still.stopped;
    if (drawn)
        outcome_report(&still);
    checkpoint_close(&still.checkpoint);
    text_free(&still.layer.text);
    text_free(&still.warnings);
    poster_close(&still.poster);
    renderer_close(&still.renderer);
    return drawn;
}
