/* What the world's light costs a moving frame, against the lamp.
 *   bench_light MODEL [OPTION...]
 * It draws one short flight both ways, frame by frame in turn, at the same size and samples. Frames
 * are upsampled from 0.6 of the width. It prints both medians in milliseconds, and their ratio. */
#include "app/device.h"
#include "base/log.h"
#include "engine/input.h"
#include "platform/clock.h"
#include "render/light/light_cells.h"
#include "render/live/history.h"
#include "render/live/rig.h"
#include "render/renderer.h"
#include "timing.h"

#include <stdio.h>

enum { WARM_UP = 8, FRAMES = 60, WIDTH = 1280, HEIGHT = 720 };

static const double DRAWN_PART = 0.6;

typedef struct {
    Scene scene;
    Rig rig;
    Renderer renderer;
    History history;
    LightHistory light;
    Readings times;
} LitFlight;

static void frame_time(LitFlight *flight, Gpu *gpu, int number) {
    Renderer *renderer = &flight->renderer;
    double started = clock_seconds();
    rig_look(&flight->rig, 0.3 * cos(number * 0.09), 0.1 * sin(number * 0.13));
    rig_fly(&flight->rig, vec(0, 0, 0.005));
    Affine motion = rig_settle(&flight->rig);
    View view = scene_view(&flight->scene, &flight->rig.camera, (int)(DRAWN_PART * WIDTH),
                           (int)(DRAWN_PART * HEIGHT));
    view.upsampling = 1 / DRAWN_PART;
    renderer_draw(renderer, &(RenderRequest){
                                view, .seed = (uint64_t)number,
                                .samples = renderer->method->draft_spp * view_pixels(&view),
                                .draft = true, .motion = &motion, .light_history = &flight->light});
    HistoryInput input = {.view = &view,
                          .motion = motion,
                          .weight = history_weight(renderer->method->noisy_drafts),
                          .noisy = renderer->method->noisy_drafts};
    input.picture = renderer_output(renderer, 8);
    input.depth = renderer_depth(renderer);
    history_add(&flight->history, gpu, &input, WIDTH, HEIGHT);
    gpu_wait(gpu);
    if (number >= WARM_UP)
        ARRAY_PUSH(flight->times, 1e3 * (clock_seconds() - started));
}

int main(int count, char **arguments) {
    static Options options;
    static Input input;
    static Headless headless;
    static LitFlight flights[2];
    log_set_default(log_to_standard_error());
    Error error;
    if (count < 2)
        return fputs("usage: bench_light MODEL [OPTION...]\n", stderr), 2;
    if (!options_parse(&options, ~0U, count - 2, arguments + 2, &error) ||
        !input_open(&input, arguments[1], &options.asked, false, &error) ||
        !device_open(&headless, &options, &error))
        return log_error(&error), 1;
    for (LightChoice light = LIGHT_LAMP; light <= LIGHT_WORLD; light++) {
        LitFlight *flight = &flights[light];
        input.asked.settings.light = (int)light;
        settings_mark(&input.asked.settings, SETTING_LIGHT);
        if (!scene_open(&flight->scene, &input.model, &input.asked.settings, &error) ||
            !rig_open(&flight->rig, &flight->scene, (double)WIDTH / HEIGHT, &error))
            return log_error(&error), 1;
        renderer_open(&flight->renderer, &headless.gpu, &flight->scene);
    }
    for (int i = 0; i < 2 * (WARM_UP + FRAMES); i++)
        frame_time(&flights[i % 2], &headless.gpu, i / 2);
    double lamp = readings_quantile(&flights[LIGHT_LAMP].times, 0.5),
           world = readings_quantile(&flights[LIGHT_WORLD].times, 0.5);
    printf("%.1f %.1f %.2f\n", lamp, world, world / lamp);
    profile_finish(&headless.gpu.profile);
    return gpu_check(&headless.gpu, &error) ? 0 : (log_error(&error), 1);
}
