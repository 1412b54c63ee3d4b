#include "engine/still/still.h"

#include "app/progress.h"
#include "base/log.h"
#include "engine/still/checkpoint.h"
#include "engine/still/picture.h"
#include "engine/stored_options.h"
#include "platform/clock.h"
#include "platform/signals.h"
#include "render/poster.h"

enum { NOTABLE_TILES = 16 };

typedef struct {
    const StillRequest *request;
    Renderer renderer;
    Poster poster;
    PictureFile picture;
    Progress progress;
    Text warnings;
    double spp;              /* that is planned */
    double done;             /* the fraction of the tiles */
    double samples, seconds; /* of drawing, so far */
    int tile_count;
    Layer layer;
    Checkpoint checkpoint;
    bool lit;     /* some tile has had samples, here or elsewhere */
    bool stopped; /* by an interrupt */
} Still;

bool still_view(const Scene *scene, Purpose purpose, View *view, Error *error) {
    const Settings *settings = &scene->settings;
    bool sized = settings_has(settings, SETTING_SIZE);
    int width = sized ? settings->size[0] : STILL_DEFAULT_SIDE;
    int height = sized ? settings->size[1] : STILL_DEFAULT_SIDE;
    Camera camera;
    if (!scene_camera(scene, (double)width / height, &camera, error))
        return false;
    if (settings_has(settings, SETTING_CHANNEL) && purpose != PURPOSE_VALUES)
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
        /* A density's first round is sure to be short, so it is worth waiting for. */
        bool dense = renderer->method == &density_method,
             shown = still->lit || renderer->samples > 0;
        if ((dense || shown) && !still->request->shard.blocks)
            interrupt_defer();
        still->stopped = interrupt_received() && (shown || still->done > 0);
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
        progress_show(
            &still->progress,
            still->done +
                part * double_min(double_max(renderer->samples / wanted, spent / seconds), 1));
    }
    if (!still->request->shard.blocks)
        interrupt_defer();
    still->lit |= renderer->samples > 0;
    still->done += part;
    still->samples += renderer->samples;
    still->seconds += spent;
    if (!still->warnings.length)
        renderer_warnings(renderer, &still->warnings);
    return true;
}

/* For a tile that is drawn elsewhere, or was before. The first tile with any samples gives its unit
 * to the linear channel of all, so that one needs a few here too. */
static bool tile_pass_over(Still *still, const RenderRequest *request, Box part, Error *error) {
    Renderer *renderer = &still->renderer;
    if (still->lit || request->purpose != PURPOSE_VALUES || still->tile_count == 1)
        return true;
    renderer_begin(renderer, request);
    while (!renderer_finished(renderer, 1))
        renderer_add(renderer, 1);
    still->lit = renderer->samples > 0;
    char *pixels = picture_take(renderer, part, error);
    bool taken = pixels;
    free(pixels);
    return taken;
}

/* The picture keeps the size and the samples that it got, whatever later defaults may be. */
static void asked_settle(Still *still, double spp) {
    Settings *asked = &still->request->asked->settings;
    asked->size[0] = still->request->view.width;
    asked->size[1] = still->request->view.height;
    asked->spp = spp;
    settings_mark(asked, SETTING_SIZE);
    settings_mark(asked, SETTING_SPP);
    settings_drop(asked, SETTING_TIME);
}

/* The recipe goes before the pixels, so under --time the first tile speaks for all. */
static bool still_open_file(Still *still, Error *error) {
    const StillRequest *request = still->request;
    const Renderer *renderer = &still->renderer;
    bool cut_short = still->stopped || settings_has(&request->asked->settings, SETTING_TIME);
    asked_settle(still,
                 cut_short && renderer->samples > 0
                     ? double_max(still->spp * renderer->samples / renderer->request.samples, 1e-6)
                     : still->spp);
    return picture_open(&still->picture, request->file, &still->renderer, request->asked, error);
}

static void layer_make(Still *still) {
    const StillRequest *request = still->request;
    asked_settle(still, still->spp);
    Text recipe = {0};
    stored_options_write(&recipe, request->scene, request->asked);
    still->layer.record = (Record){.index = request->shard.index,
                                   .count = int_max(request->shard.count, 1),
                                   .purpose = (int32_t)request->purpose,
                                   .tile_width = still->poster.tile_width,
                                   .tile_height = still->poster.tile_height};
    layer_describe(&still->layer, text_string(&recipe), request->scene->model->source.text);
    text_free(&recipe);
}

static Box still_tile(const Still *still, int index) {
    const Poster *poster = &still->poster;
    return picture_tile(&poster->whole, poster->tile_width, poster->tile_height, index);
}

static char *tile_enlarge(Still *still, const RenderRequest *request, Box part, Error *error) {
    Poster *poster = &still->poster;
    Renderer *renderer = &still->renderer;
    if (!poster->upsampler.negative) {
        double done = still->done;
        still->done = 0;
        if (!tile_sample(still, &poster->negative, 1, error))
            return NULL;
        upsampler_open(&poster->upsampler, renderer);
        progress_end(&still->progress);
        still->progress = progress_start("enlarging", still->request->quiet);
        still->done = done;
    }
    renderer->request.view = request->view;
    renderer->request.role = request->role;
    still->done += (double)part.width * part.height / view_pixels(&poster->whole.view);
    progress_show(&still->progress, still->done);
    return picture_take(renderer, part, error);
}

/* Returns a tile's pixels: saved, drawn, or blank once the work has stopped. */
static char *tile_make(Still *still, Box part, Error *error) {
    Renderer *renderer = &still->renderer;
    RenderRequest request = poster_tile(&still->poster, part);
    size_t bytes = picture_bytes(renderer, part);
    double fraction = (double)part.width * part.height / view_pixels(&still->request->view);
    if (checkpoint_has_tile(&still->checkpoint)) {
        char *pixels = memory_new(bytes, 1);
        still->done += fraction;
        if (checkpoint_read_tile(&still->checkpoint, pixels, bytes, error) &&
            tile_pass_over(still, &request, part, error))
            return pixels;
        free(pixels);
        return NULL;
    }
    if (still->poster.enlarges)
        return tile_enlarge(still, &request, part, error);
    if (!still->stopped) {
        if (!tile_sample(still, &request, fraction, error))
            return NULL;
        if (!still->stopped || renderer->samples > 0)
            return picture_take(renderer, part, error);
    }
    return memory_new(bytes, 1);
}

static bool whole_draw(Still *still, Error *error) {
    const StillRequest *request = still->request;
    bool well = true;
    if (request->checkpoint) {
        layer_make(still);
        well = checkpoint_open(&still->checkpoint, request->checkpoint, &still->layer, error);
    }
    bool resumed = checkpoint_has_tile(&still->checkpoint);
    for (int i = 0; i < still->tile_count && well && !ferror(request->file); i++) {
        Box part = still_tile(still, i);
        char *pixels = tile_make(still, part, error);
        if (pixels && !still->stopped && i + 1 < still->tile_count)
            checkpoint_add_tile(&still->checkpoint, pixels, picture_bytes(&still->renderer, part));
        well = pixels && (i > 0 || still_open_file(still, error)) &&
               picture_put(&still->picture, part, pixels, error);
        free(pixels);
    }
    still->lit |= resumed;
    /* A failed write is for the output to report, with its cause. */
    bool failed = ferror(request->file);
    return picture_close(&still->picture, well && !failed, error) || failed;
}

static bool shard_draw(Still *still, Error *error) {
    const StillShard *shard = &still->request->shard;
    Renderer *renderer = &still->renderer;
    layer_make(still);
    record_write(shard->blocks, &still->layer.record, still->layer.text.bytes);
    if (still->tile_count == 1 && renderer->method == &density_method) {
        density_share(renderer->instance, shard->index, shard->count);
        if (!tile_sample(still, &still->poster.whole, 1, error))
            return false;
        record_write_sums(shard->blocks, renderer);
        still->samples /= shard->count;
        return gpu_check(renderer->context.gpu, error);
    }
    bool well = true;
    for (int i = 0;
         i < still->tile_count && well && !still->stopped && !ferror(still->request->file); i++) {
        Box part = still_tile(still, i);
        if (i % shard->count != shard->index) {
            RenderRequest request = poster_tile(&still->poster, part);
            well = tile_pass_over(still, &request, part, error);
            still->done += 1.0 / still->tile_count;
            continue;
        }
        char *pixels = tile_make(still, part, error);
        well = pixels;
        if (well)
            record_write_pixels(shard->blocks, pixels, picture_bytes(renderer, part));
        free(pixels);
    }
    return well;
}

static void tiling_warn(const Still *still) {
    const StillRequest *request = still->request;
    if (still->tile_count == 1 && still->renderer.method == &density_method)
        return;
    if (still->poster.enlarges && (request->checkpoint || request->shard.count > 1))
        log_warning("this poster is enlarged from one smaller picture, which %s",
                    request->checkpoint ? "a checkpoint cannot save" : "each shard draws in full");
    if (still->poster.roams && !still->poster.enlarges && still->tile_count > NOTABLE_TILES)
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

bool still_draw(Gpu *gpu, const StillRequest *request, Error *error) {
    const Settings *settings = &request->scene->settings;
    Still still = {request, .progress = progress_start("rendering", request->quiet)};
    renderer_open(&still.renderer, gpu, request->scene);
    still.spp = settings_has(settings, SETTING_SPP) ? settings->spp : still.renderer.method->spp;
    RenderRequest whole = {request->view, request->purpose, settings->seed,
                           ceil(still.spp * view_pixels(&request->view))};
    poster_open(&still.poster, &still.renderer, &whole, (int)settings->tile);
    still.renderer.request = whole; /* for the file's sake, should no tile need drawing */
    still.tile_count =
        picture_tile_count(&whole, still.poster.tile_width, still.poster.tile_height);
    if (!request->quiet)
        tiling_warn(&still);
    bool drawn = (request->shard.blocks ? shard_draw : whole_draw)(&still, error);
    progress_end(&still.progress);
    if (request->unfinished)
        *request->unfinished = still.stopped;
    if (drawn && request->stats)
        fprintf(request->stats, "{\"frame\":0,\"ms\":%.3f,\"samples\":%.0f}\n", 1e3 * still.seconds,
                still.samples);
    if (drawn && !request->quiet && !still.lit && !still.stopped && !request->shard.blocks)
        log_warning("no part of the set is in this view");
    if (drawn && !request->quiet && still.warnings.length)
        log_warning("%s", still.warnings.bytes);
    checkpoint_close(&still.checkpoint);
    text_free(&still.layer.text);
    text_free(&still.warnings);
    poster_close(&still.poster);
    renderer_close(&still.renderer);
    return drawn;
}
