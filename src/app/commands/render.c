#include "app/commands.h"
#include "app/input.h"
#include "app/still.h"
#include "app/vectors.h"
#include "gpu/headless.h"
#include "io/output.h"
#include "io/ply.h"
#include "render/chaos/cloud.h"
#include "render/renderer.h"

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
    StillRequest request = {&still->scene,
                            view,
                            still->format == FORMAT_PFM ? PURPOSE_VALUES : PURPOSE_PICTURE,
                            &still->input.asked,
                            still->output.file,
                            still->stats.file,
                            still->options->quiet};
    bool made = still_draw(&headless.gpu, &request, error);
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
