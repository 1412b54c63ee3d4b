#include "app/commands.h"
#include "app/input.h"
#include "app/picture.h"
#include "app/progress.h"
#include "app/vectors.h"
#include "base/clock.h"
#include "gpu/headless.h"
#include "io/output.h"
#include "io/ply.h"
#include "render/cloud.h"

#include <string.h>

enum { DEFAULT_SIDE = 1024, DEFAULT_POINTS = 1000000 };

typedef enum { FORMAT_PNG, FORMAT_PFM, FORMAT_PLY, FORMAT_SVG, FORMAT_OBJ } Format;

typedef struct {
    const Options *options;
    Format format;
    Input input;
    Scene scene;
    Output output, stats;
} Still;

static bool format_find(const char *path, Format *format, Error *error) {
    static const char *const endings[] = {[FORMAT_PNG] = ".png",
                                          [FORMAT_PFM] = ".pfm",
                                          [FORMAT_PLY] = ".ply",
                                          [FORMAT_SVG] = ".svg",
                                          [FORMAT_OBJ] = ".obj"};
    *format = FORMAT_PNG;
    if (!path)
        return error_usage(error, "render needs a file to write: add -o OUT.png");
    for (int i = 0; i < COUNT_OF(endings); i++) {
        if (text_ends_with(path, endings[i])) {
            *format = (Format)i;
            return true;
        }
    }
    return strcmp(path, "-") == 0 ||
           error_usage(error,
                       "the ending of '%s' names no format; use .png, .pfm, .svg, .obj or .ply",
                       path);
}

static void view_warn(const Scene *scene, const View *view) {
    if (!model_has_graph(scene->model))
        return;
    const Affine *frame = &view->camera.frame;
    if (!scene->attractor.contractive &&
        affine_ratio(frame) * scene->attractor.bounds[0].radius > 5)
        warning_print("this system contracts only on average, so it cannot be cut to the view: the "
                      "closer the zoom, the fewer samples land in the picture");
    else if (vec_length(frame->shift) * view->scale > 1e15)
        warning_print("this zoom is past what doubles can place to a pixel; use --address");
}

/* With --spp alone the rounds do not depend on the clock, so the bytes repeat. Against a deadline
 * they grow while the speed is being learnt. */
static void still_sample(Renderer *renderer, double wanted, double seconds, bool quiet) {
    Progress progress = progress_start("rendering", quiet);
    for (double spent = 0; !renderer_finished(renderer, wanted) && spent < seconds;) {
        double samples = wanted - renderer->samples;
        if (isfinite(seconds)) {
            double affordable = spent > 0 ? renderer->samples * (seconds - spent) / spent : 0;
            samples = lesser(samples, greater(lesser(affordable, 8 * renderer->samples), 1 << 20));
        }
        renderer_add(renderer, samples);
        gpu_wait(renderer->studio.gpu);
        spent = clock_seconds() - progress.started;
        progress_show(&progress, greater(renderer->samples / wanted, spent / seconds));
    }
    progress_end(&progress);
}

static bool still_draw(Still *still, Gpu *gpu, const View *view, Error *error) {
    const Settings *settings = &still->scene.settings;
    Renderer renderer;
    renderer_open(&renderer, gpu, &still->scene);
    bool counted = settings_has(settings, SETTING_SPP),
         timed = settings_has(settings, SETTING_TIME);
    double planned = ceil((counted ? settings->spp : renderer.painter->spp) * view_pixels(view));
    double started = clock_seconds();
    renderer_begin(&renderer,
                   &(Sitting){*view, still->format == FORMAT_PFM ? PURPOSE_VALUES : PURPOSE_PICTURE,
                              settings->seed, planned});
    still_sample(&renderer, timed && !counted ? INFINITY : planned,
                 timed ? settings->time : INFINITY, still->options->quiet);
    if (still->stats.file)
        fprintf(still->stats.file, "{\"frame\":0,\"ms\":%.3f,\"samples\":%.0f}\n",
                1e3 * (clock_seconds() - started), renderer.samples);
    if (renderer.samples == 0 && !gpu->failed && !still->options->quiet)
        warning_print("no part of the set is in this view");

    Text caveats = {0};
    renderer_confess(&renderer, &caveats);
    if (caveats.length && !still->options->quiet)
        warning_print("%s", caveats.bytes);
    text_free(&caveats);

    /* The picture keeps the size and the samples that it got, whatever later defaults may be. */
    Settings *asked = &still->input.asked.settings;
    asked->size[0] = view->width;
    asked->size[1] = view->height;
    asked->spp = timed ? greater(renderer.samples / view_pixels(view), 1e-6)
                       : (counted ? settings->spp : renderer.painter->spp);
    settings_mark(asked, SETTING_SIZE);
    settings_mark(asked, SETTING_SPP);
    settings_drop(asked, SETTING_TIME);
    bool written =
        still->format == FORMAT_PFM
            ? picture_write_pfm(still->output.file, &renderer, error)
            : picture_write_png(still->output.file, &renderer, &still->input.asked, error);
    renderer_close(&renderer);
    return written;
}

static void cloud_write_point(void *file, Vec3 point, Vec3 color) {
    ply_write_point(file, point, color);
}

static bool still_export_cloud(Still *still, Error *error) {
    const Settings *settings = &still->scene.settings;
    if (!model_has_graph(&still->input.model))
        return error_set(
            error, "only an affine model can be written as a cloud of points; use .png or .pfm");
    int count = settings_has(settings, SETTING_POINTS) ? (int)settings->points : DEFAULT_POINTS;
    Headless headless;
    if (!headless_open(&headless, still->options->device, error))
        return false;
    ply_write_header(still->output.file, count);
    cloud_visit(&headless.gpu, &still->scene, count, settings->seed, cloud_write_point,
                still->output.file);
    bool made = gpu_check(&headless.gpu, error);
    headless_close(&headless);
    return made;
}

static bool still_make(Still *still, Error *error) {
    const Settings *settings = &still->scene.settings;
    bool sized = settings_has(settings, SETTING_SIZE);
    int width = sized ? settings->size[0] : DEFAULT_SIDE;
    int height = sized ? settings->size[1] : DEFAULT_SIDE;
    Camera camera;
    if (!scene_camera(&still->scene, (double)width / height, &camera, error))
        return false;
    if (settings_has(settings, SETTING_CHANNEL) && still->format != FORMAT_PFM)
        return error_usage(error, "--channel needs an output that ends in .pfm");
    if (settings->channel == CHANNEL_DISTANCE && settings->method != METHOD_ESCAPE)
        return error_usage(error, "--channel distance needs --method escape");
    if (settings->channel == CHANNEL_DEPTH && !camera.perspective)
        return error_usage(error, "--channel depth needs a 3D view, and this one is flat");
    View view = scene_view(&still->scene, &camera, width, height);
    if (settings->spp * view_pixels(&view) > RENDERER_MAX_SAMPLES)
        return error_set(error,
                         "%g samples a pixel at this size are past the limit of %.2g samples",
                         settings->spp, RENDERER_MAX_SAMPLES);
    if (!still->options->quiet)
        view_warn(&still->scene, &view);
    Headless headless;
    if (!headless_open(&headless, still->options->device, error))
        return false;
    Gpu *gpu = &headless.gpu;
    bool made =
        view_pixels(&view) <= renderer_max_pixels(gpu) &&
                int_max(width, height) <= gpu->limits.texture_side
            ? still_draw(still, gpu, &view, error)
            : error_set(error, "%dx%d is past this device's limit of %.0f pixels, %d a side", width,
                        height, renderer_max_pixels(gpu), gpu->limits.texture_side);
    headless_close(&headless);
    return made;
}

bool command_render(const Options *options, Error *error) {
    Still still = {options};
    if (!format_find(options->output, &still.format, error) ||
        !input_open(&still.input, options->operands.items[0], options, error))
        return false;
    if (still.format == FORMAT_SVG || still.format == FORMAT_OBJ) {
        bool exported =
            vectors_export(&still.input, still.format == FORMAT_SVG ? VECTORS_SVG : VECTORS_OBJ,
                           options->output, error);
        input_close(&still.input);
        return exported;
    }
    if (still.format == FORMAT_PFM)
        settings_mark(&still.input.asked.settings, SETTING_CHANNEL);
    bool done = scene_open(&still.scene, &still.input.model, &still.input.asked.settings, error);
    if (done) {
        done = output_open(&still.output, options->output, error) &&
               (!options->stats || output_open(&still.stats, options->stats, error)) &&
               (still.format == FORMAT_PLY ? still_export_cloud : still_make)(&still, error) &&
               output_commit(&still.output, error) &&
               (!options->stats || output_commit(&still.stats, error));
        scene_close(&still.scene);
    }
    output_discard(&still.output);
    output_discard(&still.stats);
    input_close(&still.input);
    return done;
}
