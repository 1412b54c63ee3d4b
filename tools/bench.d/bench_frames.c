/* Times live frames of a model with no window: the autopilot flies, and then the camera rests.
 *   bench_frames MODEL FPS FRAMES [OPTION...]
 * The options are those of a picture, and --device. It prints milliseconds: of a moving frame the
 * median, the 95th percentile and the most, and the median of this thread's processor time, which a
 * busy machine disturbs less; and the most of a resting frame. Then come the moving frames' least
 * resolution, as a part of the full width, and their median samples a pixel. */
#include "app/device.h"
#include "app/precompiler.h"
#include "base/log.h"
#include "engine/document.h"
#include "platform/clock.h"
#include "timing.h"

#include <stdio.h>

enum { WARM_UP = 20, MAX_RESTING_FRAMES = 200 };

typedef struct {
    LiveFrame frame;
    double elapsed, used; /* milliseconds of the clock, and of this thread */
} FrameRecord;

/* The device's own time is left out. */
static FrameRecord frame_draw(Document *document, const int size[2], double fps, bool moving) {
    double started = clock_seconds(), before = thread_seconds();
    if (moving)
        autopilot_step(document->pilot, 1 / fps);
    Affine motion = rig_settle(&document->rig);
    LiveFrame frame = live_frame(
        document->live, &(LiveRequest){document->rig.camera, motion, size[0], size[1], 0.95 / fps});
    FrameRecord record = {frame, 1e3 * (clock_seconds() - started),
                          1e3 * (thread_seconds() - before)};
    gpu_wait(live_renderer(document->live)->context.gpu);
    return record;
}

/* The slowest frame until the picture converges. */
static double rest_time(Document *document, const int size[2], double fps) {
    double most = 0;
    FrameRecord record = {0};
    for (int n = 0; n < MAX_RESTING_FRAMES && !record.frame.converged; n++) {
        record = frame_draw(document, size, fps, false);
        most = double_max(record.elapsed, most);
    }
    return most;
}

static void flight_time(Document *document, const int size[2], double fps, int frames) {
    Readings elapsed = {0}, used = {0}, spp = {0};
    double resolution = 1;
    for (int n = 0; n < WARM_UP; n++)
        frame_draw(document, size, fps, true);
    for (int n = 0; n < frames; n++) {
        FrameRecord record = frame_draw(document, size, fps, true);
        ARRAY_PUSH(elapsed, record.elapsed);
        ARRAY_PUSH(used, record.used);
        ARRAY_PUSH(spp, record.frame.spp);
        resolution = double_min((double)record.frame.width / size[0], resolution);
    }
    printf("%.1f %.1f %.1f %.1f %.1f %.2f %.0f\n", readings_quantile(&elapsed, 0.5),
           readings_quantile(&elapsed, 0.95), readings_quantile(&elapsed, 1),
           readings_quantile(&used, 0.5), rest_time(document, size, fps), resolution,
           readings_quantile(&spp, 0.5));
    ARRAY_FREE(elapsed);
    ARRAY_FREE(used);
    ARRAY_FREE(spp);
}

int main(int count, char **arguments) {
    double fps = count < 4 ? 0 : strtod(arguments[2], NULL);
    int frames = count < 4 ? 0 : (int)strtol(arguments[3], NULL, 10);
    if (!(fps > 0) || frames < 1)
        return fputs("usage: bench_frames MODEL FPS FRAMES [OPTION...]\n", stderr), 2;
    log_set_default(log_to_standard_error());
    static Options options;
    static Headless headless;
    Error error;
    if (!options_parse(&options, TAKES_MODEL | TAKES_SETTINGS | TAKES_DEVICE, count - 4,
                       arguments + 4, &error))
        return log_error(&error), 2;
    settings_fill_defaults(&options.asked.settings);
    const int *size = options.asked.settings.size;
    double aspect = (double)size[0] / size[1];
    Document *document = document_open(arguments[1], &options.asked, true, aspect, &error);
    if (!document || !device_open(&headless, &options, &error))
        return log_error(&error), 1;
    programs_warm_up(&headless.gpu, &document->scene, &document->rig.camera);
    document_attach(document, &headless.gpu, NULL);
    document->pilot = autopilot_new(&document->rig, aspect, 0);
    flight_time(document, size, fps, frames);
    bool drawn = gpu_check(&headless.gpu, &error);
    document_free(document);
    device_close(&headless);
    return drawn ? 0 : (log_error(&error), 1);
}
