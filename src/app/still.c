#include "app/still.h"

#include "app/picture.h"
#include "app/progress.h"
#include "base/clock.h"
#include "render/poster.h"

typedef struct {
    const StillRequest *request;
    Renderer renderer;
    Poster poster;
    PictureFile picture;
    Progress progress;
    Text caveats;
    double spp;              /* that is planned */
    double done;             /* the fraction of the tiles */
    double samples, seconds; /* of drawing, so far */
} Still;

/* With --spp alone the rounds do not depend on the clock, so the bytes repeat. Against a deadline
 * they grow while the speed is being learnt. `part` is the tile's fraction of the work. */
static void tile_sample(Still *still, const Sitting *sitting, double part) {
    const Settings *settings = &still->request->scene->settings;
    Renderer *renderer = &still->renderer;
    bool timed = settings_has(settings, SETTING_TIME);
    double wanted = timed && !settings_has(settings, SETTING_SPP) ? INFINITY : sitting->samples;
    double seconds = timed ? part * settings->time : INFINITY, started = clock_seconds(), spent = 0;
    renderer_begin(renderer, sitting);
    while (!renderer_finished(renderer, wanted) && spent < seconds) {
        double samples = wanted - renderer->samples;
        if (timed) {
            double affordable = spent > 0 ? renderer->samples * (seconds - spent) / spent : 0;
            samples = lesser(samples, greater(lesser(affordable, 8 * renderer->samples), 1 << 20));
        }
        renderer_add(renderer, samples);
        gpu_wait(renderer->studio.gpu);
        spent = clock_seconds() - started;
        progress_show(&still->progress,
                      still->done +
                          part * lesser(greater(renderer->samples / wanted, spent / seconds), 1));
    }
    still->done += part;
    still->samples += renderer->samples;
    still->seconds += spent;
    if (!still->caveats.length)
        renderer_confess(renderer, &still->caveats);
}

/* The picture keeps the size and the samples that it got, whatever later defaults may be. The
 * recipe goes before the pixels, so under --time the first tile speaks for all. */
static bool still_open_file(Still *still, Error *error) {
    const StillRequest *request = still->request;
    const Renderer *renderer = &still->renderer;
    Settings *asked = &request->asked->settings;
    asked->size[0] = request->view.width;
    asked->size[1] = request->view.height;
    asked->spp = still->spp;
    if (settings_has(asked, SETTING_TIME) && renderer->samples > 0)
        asked->spp = greater(asked->spp * renderer->samples / renderer->sitting.samples, 1e-6);
    settings_mark(asked, SETTING_SIZE);
    settings_mark(asked, SETTING_SPP);
    settings_drop(asked, SETTING_TIME);
    return picture_open(&still->picture, request->file, &still->renderer, request->asked, error);
}

static bool tiles_draw(Still *still, Error *error) {
    const View *view = &still->request->view;
    int width = still->poster.tile_width, height = still->poster.tile_height;
    int columns = int_ceil_divide(view->width, width), rows = int_ceil_divide(view->height, height);
    bool well = true;
    for (int i = 0; i < columns * rows && well && !ferror(still->request->file); i++) {
        int row = still->request->purpose == PURPOSE_PICTURE ? rows - 1 - i / columns : i / columns;
        Box part = {i % columns * width, row * height};
        part.width = int_min(width, view->width - part.x);
        part.height = int_min(height, view->height - part.y);
        Sitting sitting = poster_tile(&still->poster, part);
        tile_sample(still, &sitting, (double)part.width * part.height / view_pixels(view));
        well =
            (i > 0 || still_open_file(still, error)) && picture_add(&still->picture, part, error);
    }
    /* A failed write is for the output to report, with its cause. */
    bool failed = ferror(still->request->file);
    return picture_close(&still->picture, well && !failed, error) || (well && failed);
}

bool still_draw(Gpu *gpu, const StillRequest *request, Error *error) {
    const Settings *settings = &request->scene->settings;
    Still still = {request, .progress = progress_start("rendering", request->quiet)};
    renderer_open(&still.renderer, gpu, request->scene);
    still.spp = settings_has(settings, SETTING_SPP) ? settings->spp : still.renderer.painter->spp;
    Sitting whole = {request->view, request->purpose, settings->seed,
                     ceil(still.spp * view_pixels(&request->view))};
    poster_open(&still.poster, &still.renderer, &whole, (int)settings->tile);
    bool drawn = tiles_draw(&still, error);
    progress_end(&still.progress);
    if (drawn && request->stats)
        fprintf(request->stats, "{\"frame\":0,\"ms\":%.3f,\"samples\":%.0f}\n", 1e3 * still.seconds,
                still.samples);
    if (drawn && !request->quiet && still.samples == 0)
        warning_print("no part of the set is in this view");
    if (drawn && !request->quiet && still.caveats.length)
        warning_print("%s", still.caveats.bytes);
    text_free(&still.caveats);
    poster_close(&still.poster);
    renderer_close(&still.renderer);
    return drawn;
}
