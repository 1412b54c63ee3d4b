#include "app/commands.h"
#include "app/device.h"
#include "base/log.h"
#include "engine/input.h"
#include "engine/still/shard.h"
#include "engine/still/still.h"
#include "io/ply.h"
#include "kinds/affine/chaos/cloud.h"
#include "kinds/lsystem/export.h"
#include "platform/file.h"
#include "platform/output.h"
#include "platform/signals.h"
#include "render/renderer.h"

#include <string.h>

enum { DEFAULT_POINTS = 1000000 };

typedef enum { FORMAT_PNG, FORMAT_PFM, FORMAT_PLY, FORMAT_SVG, FORMAT_OBJ, FORMAT_SHARD } Format;

typedef struct {
    const Options *options;
    Format format;
    Input input;
    Scene scene;
    Output output, stats;
    StillShard shard;
    bool unfinished;
} Still;

static bool format_find(const char *path, Format *format, Error *error) {
    static const char *const endings[] = {
        [FORMAT_PNG] = ".png", [FORMAT_PFM] = ".pfm", [FORMAT_PLY] = ".ply",
        [FORMAT_SVG] = ".svg", [FORMAT_OBJ] = ".obj", [FORMAT_SHARD] = ".shard"};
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
        log_warning("this system contracts only on average, so it cannot be cut to the view: the "
                    "closer the zoom, the fewer samples land in the picture");
    else if (vec_length(frame->shift) * view->scale > 1e15)
        log_warning("this zoom is past what doubles can place to a pixel; use --address");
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
    if (!device_open(&headless, still->options, error))
        return false;
    ply_write_header(still->output.file, count);
    cloud_visit(&headless.gpu, &still->scene, count, settings->seed, cloud_write_point,
                still->output.file);
    bool made = gpu_check(&headless.gpu, error);
    device_close(&headless);
    return made;
}

static bool shard_parse(const char *text, StillShard *shard, Error *error) {
    char *slash, *end;
    long index = strtol(text, &slash, 10);
    long count = strtol(slash + (*slash == '/'), &end, 10);
    if (slash == text || *slash != '/' || *end || index < 0 || index >= count ||
        count > SHARD_MAX_COUNT)
        return error_usage(error,
                           "--shard takes I/N, with I from 0 to N - 1 and N up to the limit of %d, "
                           "not '%s'",
                           SHARD_MAX_COUNT, text);
    shard->index = (int)index;
    shard->count = (int)count;
    return true;
}

static bool parts_check(Still *still, Error *error) {
    const Options *options = still->options;
    const char *checkpoint = options->checkpoint;
    if (options->shard && !shard_parse(options->shard, &still->shard, error))
        return false;
    if ((options->shard || checkpoint) && settings_has(&options->settings, SETTING_TIME))
        return error_usage(error,
                           "--%s cannot go with --time, whose samples never repeat; use --spp",
                           options->shard ? "shard" : "checkpoint");
    if (!options->shard != (still->format != FORMAT_SHARD))
        return error_usage(error, "--shard I/N and an output that ends in .shard go together");
    if (checkpoint && still->format != FORMAT_PNG && still->format != FORMAT_PFM)
        return error_usage(error, "--checkpoint needs an output that ends in .png or .pfm");
    if (checkpoint &&
        (!*checkpoint || strcmp(checkpoint, "-") == 0 || strcmp(checkpoint, options->output) == 0))
        return error_usage(error, "--checkpoint needs a file of its own");
    return true;
}

static bool still_make(Still *still, Purpose purpose, Options *asked, Error *error) {
    const Options *options = still->options;
    StillRequest request = {&still->scene,
                            .purpose = purpose,
                            .asked = asked,
                            .file = still->output.file,
                            .stats = still->stats.file,
                            .quiet = options->quiet,
                            .checkpoint = options->checkpoint,
                            .shard = still->shard,
                            .unfinished = &still->unfinished};
    if (!still_view(&still->scene, purpose, &request.view, error))
        return false;
    if (!options->quiet)
        view_warn(&still->scene, &request.view);
    Headless headless;
    if (!device_open(&headless, options, error))
        return false;
    /* Part of a shard is of no use. */
    if (!options->shard)
        interrupt_catch();
    if (!options->quiet)
        interrupt_explain();
    bool made = still_draw(&headless.gpu, &request, error);
    device_close(&headless);
    return made;
}

static bool layer_render(Still *still, Purpose purpose, Error *error) {
    Options asked = still->input.asked;
    if (purpose == PURPOSE_VALUES)
        settings_mark(&asked.settings, SETTING_CHANNEL);
    if (!scene_open(&still->scene, &still->input.model, &asked.settings, error))
        return false;
    bool made = still->format == FORMAT_PLY ? still_export_cloud(still, error)
                                            : still_make(still, purpose, &asked, error);
    scene_close(&still->scene);
    return made;
}

/* A shard serves for both kinds of file, unless its name or a channel picks one. */
static bool shard_render(Still *still, Error *error) {
    const char *path = still->options->output;
    bool values = !text_ends_with(path, ".png.shard");
    bool picture = !values || !(text_ends_with(path, ".pfm.shard") ||
                                settings_has(&still->input.asked.settings, SETTING_CHANNEL));
    Blocks blocks;
    blocks_start(&blocks, still->output.file, "shard");
    still->shard.blocks = &blocks;
    bool made = (!picture || layer_render(still, PURPOSE_PICTURE, error)) &&
                (!values || layer_render(still, PURPOSE_VALUES, error));
    still->shard.blocks = NULL;
    if (made)
        records_finish(&blocks);
    blocks_close(&blocks);
    return made;
}

/* Someone who presses Ctrl-C wants the picture as it is, but a kill must not cost an earlier one.
 */
static bool still_commit(Still *still, Error *error) {
    const Options *options = still->options;
    bool spared = still->unfinished && interrupt_is_termination() && still->output.target &&
                  file_exists(still->output.target);
    if ((!spared && !output_commit(&still->output, error)) ||
        (options->stats && !output_commit(&still->stats, error)))
        return false;
    if (options->checkpoint && !still->unfinished)
        file_remove(options->checkpoint);
    if (still->unfinished && !options->quiet)
        log_warning("interrupted: '%s' %s%s", options->output,
                    spared ? "is left as it was" : "holds what was drawn so far",
                    options->checkpoint ? "; the same command goes on from the checkpoint" : "");
    return true;
}

bool command_render(const Options *options, Error *error) {
    Still still = {options};
    if (!format_find(options->output, &still.format, error) || !parts_check(&still, error) ||
        !input_open(&still.input, options->operands.items[0], options, error))
        return false;
    if (still.format == FORMAT_SVG || still.format == FORMAT_OBJ) {
        bool exported =
            vectors_export(&still.input, still.format == FORMAT_SVG ? VECTORS_SVG : VECTORS_OBJ,
                           options->output, error);
        input_close(&still.input);
        return exported;
    }
    Purpose purpose = still.format == FORMAT_PFM ? PURPOSE_VALUES : PURPOSE_PICTURE;
    bool done =
        output_open(&still.output, options->output, error) &&
        (!options->stats || output_open(&still.stats, options->stats, error)) &&
        (options->shard ? shard_render(&still, error) : layer_render(&still, purpose, error)) &&
        still_commit(&still, error);
    output_discard(&still.output);
    output_discard(&still.stats);
    input_close(&still.input);
    if (done && still.unfinished)
        interrupt_exit();
    return done;
}
