/* Still pictures, on the handle's own device. */
#include "lib/handle.h"

#include "base/log.h"
#include "engine/job.h"
#include "platform/output.h"

#include <string.h>

typedef struct {
    Frond *frond;
    Input input;
    RenderJob job;
    double fraction; /* the last that was reported */
    bool cancelled;
} LibraryJob;

void handle_close_device(Frond *frond) {
    Headless *device = frond->device;
    frond->device = NULL;
    if (!device)
        return;
    context_make_current(&device->context, &(Error){0});
    headless_close(device);
    free(device);
}

static Gpu *on_device(void *context, Error *error) {
    Frond *frond = ((LibraryJob *)context)->frond;
    if (frond->device)
        return context_make_current(&frond->device->context, error) ? &frond->device->gpu : NULL;
    Headless *device = NEW(Headless, 1);
    if (!headless_open(device, frond->device_name, error)) {
        free(device);
        return NULL;
    }
    if (*device->warning.message)
        log_warning("%s", device->warning.message);
    frond->device = device;
    return &device->gpu;
}

static void progress_deliver(Frond *frond, void *fraction) {
    frond->progress(frond->progress_user, *(double *)fraction);
}

/* Later stages are short, and begin again from 0. */
static void on_progress(void *context, const char *stage, double fraction) {
    LibraryJob *work = context;
    (void)stage;
    if (!work->frond->progress || !(double_min(fraction, 1) > work->fraction))
        return;
    work->fraction = double_min(fraction, 1);
    call_back(work->frond, progress_deliver, &work->fraction);
}

static void cancel_ask(Frond *frond, void *answer) {
    *(bool *)answer = frond->cancel(frond->cancel_user);
}

static bool on_cancelled(void *context) {
    LibraryJob *work = context;
    if (work->frond->cancel && !work->cancelled)
        call_back(work->frond, cancel_ask, &work->cancelled);
    return work->cancelled;
}

static bool job_open(LibraryJob *work, Frond *frond, Error *error) {
    *work = (LibraryJob){frond};
    work->job = (RenderJob){&work->input, {work, on_device, on_progress, on_cancelled}};
    return handle_input(frond, &work->input, error);
}

/* Returns whether the job was done. A device that has failed is opened afresh by the next one. */
static bool job_close(LibraryJob *work, bool drawn, Error *error) {
    Frond *frond = work->frond;
    overrides_free(&work->input.asked);
    if (frond->device && frond->device->gpu.failed)
        handle_close_device(frond);
    if (frond->device)
        context_release(&frond->device->context);
    if (drawn && work->cancelled)
        return error_set(error, "the render was cancelled");
    if (drawn)
        on_progress(work, "", 1);
    return drawn;
}

typedef struct {
    int width, height;
    unsigned char *rgba;
} RenderArguments;

static bool render_run(Frond *frond, void *arguments, Error *error) {
    const RenderArguments *render = arguments;
    if (int_min(render->width, render->height) < 1 ||
        int_max(render->width, render->height) > PICTURE_MAX_SIDE)
        return error_set(error, "a picture has from 1 to %d pixels a side, not %dx%d",
                         PICTURE_MAX_SIDE, render->width, render->height);
    if (!render->rgba)
        return error_set(error, "no memory was given for the pixels");
    LibraryJob work;
    if (!job_open(&work, frond, error))
        return false;
    settings_set_size(&work.input.asked.settings, render->width, render->height);
    settings_drop(&work.input.asked.settings, SETTING_BITS);
    return job_close(&work, job_draw_pixels(&work.job, render->rgba, error), error);
}

bool frond_render(Frond *frond, int width, int height, unsigned char *rgba) {
    return call_apart(frond, render_run, &(RenderArguments){width, height, rgba});
}

static bool save_run(Frond *frond, void *arguments, Error *error) {
    const char *path = arguments;
    if (!path || strcmp(path, "-") == 0)
        return error_set(error, "frond_save needs the path of a file");
    const OutputFormat *format = output_format_find(path, error);
    if (format && format->shard)
        return error_set(error, "only `frond render --shard` writes shards");
    LibraryJob work;
    if (!format || !job_open(&work, frond, error))
        return false;
    Output output = {0};
    bool drawn = output_open(&output, path, error) && format->write(&work.job, output.file, error);
    bool saved = job_close(&work, drawn, error) && output_commit(&output, error);
    output_discard(&output);
    return saved;
}

bool frond_save(Frond *frond, const char *path) {
    return call_apart(frond, save_run, (void *)path);
}
