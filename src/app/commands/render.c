#include "app/commands.h"
#include "app/device.h"
#include "app/progress.h"
#include "base/log.h"
#include "engine/job.h"
#include "engine/still/shard.h"
#include "platform/file.h"
#include "platform/output.h"
#include "platform/signals.h"

#include <string.h>

typedef struct {
    const Options *options;
    const OutputFormat *format;
    RenderJob job;
    LazyDevice device;
    Progress progress;
    Output output, stats;
} Rendering;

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

static bool parts_check(Rendering *rendering, Error *error) {
    const Options *options = rendering->options;
    const char *checkpoint = options->checkpoint;
    if (options->shard && !shard_parse(options->shard, &rendering->job.shard, error))
        return false;
    if ((options->shard || checkpoint) && settings_has(&options->asked.settings, SETTING_TIME))
        return error_usage(error,
                           "--%s cannot go with --time, whose samples never repeat; use --spp",
                           options->shard ? "shard" : "checkpoint");
    if (!options->shard == rendering->format->shard)
        return error_usage(error, "--shard I/N and an output that ends in .shard go together");
    if (checkpoint && !rendering->format->checkpoints)
        return error_usage(error, "--checkpoint needs an output that ends in .png, .pfm or .exr");
    if (checkpoint &&
        (!*checkpoint || strcmp(checkpoint, "-") == 0 || strcmp(checkpoint, options->output) == 0))
        return error_usage(error, "--checkpoint needs a file of its own");
    return true;
}

static Gpu *on_device(void *context, Error *error) {
    Rendering *rendering = context;
    Gpu *gpu = lazy_device_get(&rendering->device, error);
    /* A partial shard or point cloud is of no use, so a signal ends those at once. */
    if (gpu && rendering->format->checkpoints)
        interrupt_catch();
    if (!rendering->options->quiet)
        interrupt_explain();
    rendering->progress = progress_start("rendering", rendering->options);
    return gpu;
}

static void on_progress(void *context, const char *stage, double fraction) {
    Rendering *rendering = context;
    if (strcmp(stage, rendering->progress.label) != 0) {
        progress_end(&rendering->progress);
        rendering->progress = progress_start(stage, rendering->options);
    }
    progress_show(&rendering->progress, fraction);
}

static bool on_cancelled(void *context) {
    (void)context;
    return interrupt_received();
}

static void on_worth_keeping(void *context) {
    (void)context;
    interrupt_defer();
}

static void on_finished(void *context, double samples, double seconds) {
    Rendering *rendering = context;
    progress_end(&rendering->progress);
    if (rendering->stats.file)
        fprintf(rendering->stats.file, "{\"frame\":0,\"ms\":%.3f,\"samples\":%.0f}\n",
                1e3 * seconds, samples);
}

/* After Ctrl-C the partial picture is written. After a termination signal it is written only if it
 * would not replace an existing file. */
static bool outputs_commit(Rendering *rendering, Error *error) {
    const Options *options = rendering->options;
    bool spared = rendering->job.stopped && interrupt_is_termination() &&
                  rendering->output.target && file_exists(rendering->output.target);
    if ((!spared && !output_commit(&rendering->output, error)) ||
        (options->stats && !output_commit(&rendering->stats, error)))
        return false;
    if (options->checkpoint && !rendering->job.stopped)
        file_remove(options->checkpoint);
    if (rendering->job.stopped && !options->quiet)
        log_warning("interrupted: '%s' %s%s", options->output,
                    spared ? "is left as it was" : "holds what was drawn so far",
                    options->checkpoint ? "; the same command goes on from the checkpoint" : "");
    return true;
}

bool command_render(const Options *options, Error *error) {
    if (!options->output)
        return error_usage(error, "render needs a file to write: add -o OUT.png");
    Input input;
    Rendering rendering = {options, output_format_find(options->output, error),
                           .device = {options}};
    RenderJob *job = &rendering.job;
    *job = (RenderJob){&input,
                       {&rendering, on_device, on_progress, on_cancelled, on_worth_keeping,
                        on_finished, options->quiet},
                       options->checkpoint};
    if (!rendering.format || !parts_check(&rendering, error) ||
        !input_open(&input, options->operands.items[0], &options->asked, options->quiet, error))
        return false;
    bool done = output_open(&rendering.output, options->output, error) &&
                (!options->stats || output_open(&rendering.stats, options->stats, error)) &&
                rendering.format->write(job, rendering.output.file, error);
    progress_end(&rendering.progress);
    lazy_device_close(&rendering.device);
    done = done && outputs_commit(&rendering, error);
    output_discard(&rendering.output);
    output_discard(&rendering.stats);
    input_close(&input);
    if (done && job->stopped)
        interrupt_exit();
    return done;
}
