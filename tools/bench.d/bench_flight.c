/* Flies one scripted path through the Menger sponge in real time, with no window.
 *   bench_flight WxH FPS outside|inside|deep [DEVICE]
 * Prints: the 95th percentile and the median of a frame's milliseconds, the percentage of wall
 * pixels that are holes, the mean part of the full resolution, the host's milliseconds, and the
 * milliseconds that a frame takes at full resolution and 16 samples a pixel. With an FPS of 0 it
 * prints only the host's milliseconds, at full resolution. */
#include "app/device.h"
#include "base/log.h"
#include "engine/input.h"
#include "platform/clock.h"
#include "render/live/live.h"
#include "render/live/rig.h"

#include <stdio.h>
#include <string.h>

enum { WARM_UP = 8, FRAMES = 80, CHECK_EVERY = 10, DEEP_LEVELS = 25, FIXED_SPP = 16 };

typedef struct {
    Gpu *gpu;
    Scene scene;
    Rig rig;
    Renderer reference;
    bool outside;
    double walls, holes, fixed_seconds;
} Flight;

/* A wall pixel has a depth in a converged picture. It is a hole if the frame left it empty, or
 * shows something more than a tenth farther away. */
static void flight_count_holes(Flight *flight, Renderer *drawn) {
    const View *view = &drawn->request.view;
    size_t count = (size_t)view_pixels(view);
    float *seen = NEW(float, count), *truth = NEW(float, count);
    renderer_read_values(drawn, seen);
    Renderer *reference = &flight->reference;
    RenderRequest request = {*view, PURPOSE_VALUES, .samples = 200 * view_pixels(view)};
    renderer_draw(reference, &request);
    renderer_read_values(reference, truth);
    for (size_t i = 0; i < count; i++) {
        flight->walls += truth[i] > 0;
        flight->holes += truth[i] > 0 && (seen[i] == 0 || seen[i] > 1.1f * truth[i]);
    }
    free(seen);
    free(truth);
}

/* The governor makes all frames take equally long, so cost is compared at a fixed quality. */
static void flight_time_fixed(Flight *flight, int width, int height) {
    double best = INFINITY;
    for (int i = 0; i < 3; i++) {
        double started = clock_seconds();
        RenderRequest request = {scene_view(&flight->scene, &flight->rig.camera, width, height),
                                 .samples = (double)FIXED_SPP * width * height, .draft = true};
        renderer_begin(&flight->reference, &request);
        renderer_add(&flight->reference, request.samples);
        renderer_output(&flight->reference, 8);
        gpu_wait(flight->gpu);
        best = double_min(clock_seconds() - started, best);
    }
    flight->fixed_seconds += best;
}

static int double_compare(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static Affine flight_steer(Flight *flight, int frame) {
    rig_look(&flight->rig, 0.9 * cos(frame * 0.09), 0.4 * sin(frame * 0.13));
    rig_fly(&flight->rig, vec(0, 0, flight->outside ? 0.008 : 0.05));
    return rig_settle(&flight->rig);
}

static void flight_run(Flight *flight, LiveRequest request) {
    Live *live = live_new(flight->gpu, &flight->scene, NULL);
    double times[FRAMES], host = 0, resolution = 0;
    for (int n = -WARM_UP; n < FRAMES; n++) {
        double started = clock_seconds();
        request.motion = flight_steer(flight, n);
        request.camera = flight->rig.camera;
        double steering = clock_seconds() - started;
        LiveFrame frame = live_frame(live, &request);
        if (n < 0)
            continue;
        times[n] = clock_seconds() - started;
        host += steering + frame.host_seconds;
        resolution += (double)frame.width / request.width;
        if (n % CHECK_EVERY == CHECK_EVERY - 1) {
            flight_count_holes(flight, live_renderer(live));
            flight_time_fixed(flight, request.width, request.height);
        }
    }
    live_free(live);
    qsort(times, FRAMES, sizeof *times, double_compare);
    printf("%.1f %.1f %.2f %.2f %.1f %.1f\n", 1e3 * times[FRAMES * 95 / 100 - 1],
           1e3 * times[FRAMES / 2], 100 * flight->holes / flight->walls, resolution / FRAMES,
           1e3 * host / FRAMES, 1e3 * flight->fixed_seconds * CHECK_EVERY / FRAMES);
}

static bool options_make(Options *options, const char *size, const char *where, Error *error) {
    bool outside = strcmp(where, "outside") == 0;
    Text address = {0};
    for (int i = 0; i < DEEP_LEVELS && strcmp(where, "deep") == 0; i++) /* 3^25 is about 1e12 */
        text_printf(&address, "%c ", "tahe"[i % 4]);
    const char *const pairs[][2] = {{"size", size},
                                    {"eye", outside ? "1.7,1.3,2.3" : "0.48,0.47,0.95"},
                                    {"target", "0.5,0.5,0.5"},
                                    {"fov", outside ? "40" : "60"},
                                    {"address", text_string(&address)}};
    bool made = true;
    for (int i = 0; i < COUNT_OF(pairs) && made; i++)
        made = overrides_set(&options->asked, pairs[i][0], pairs[i][1], error);
    text_free(&address);
    return made;
}

int main(int count, char **arguments) {
    if (count < 4)
        return fputs("usage: bench_flight WxH FPS outside|inside|deep [DEVICE]\n", stderr), 2;
    static Options options;
    static Input input;
    static Headless headless;
    static Flight flight = {&headless.gpu};
    log_set_default(log_to_standard_error());
    Error error;
    const int *size = options.asked.settings.size;
    if (!options_make(&options, arguments[1], arguments[3], &error) ||
        !input_open(&input, "menger", &options.asked, false, &error) ||
        !scene_open(&flight.scene, &input.model, &input.asked.settings, &error) ||
        !rig_open(&flight.rig, &flight.scene, (double)size[0] / size[1], &error) ||
        !device_open(&headless, &(Options){.device = arguments[4]}, &error))
        return log_error(&error), 1;
    renderer_open(&flight.reference, flight.gpu, &flight.scene);
    flight.outside = strcmp(arguments[3], "outside") == 0;
    double fps = strtod(arguments[2], NULL);
    flight_run(&flight, (LiveRequest){.width = size[0], .height = size[1], .seconds = 1 / fps});

    profile_finish(&flight.gpu->profile);
    return gpu_check(flight.gpu, &error) ? 0 : (log_error(&error), 1);
}
