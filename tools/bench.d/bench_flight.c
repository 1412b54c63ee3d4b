/* Flies one scripted path in real time, with no window.
 *   bench_flight WxH FPS PATH [DEVICE]
 * It prints the 95th percentile and the median of a frame's milliseconds, the mean part of the full
 * width that was drawn, the host's milliseconds, and the SSIM of moving frames against converged
 * pictures. For the sponge there follow the percentage of wall pixels that are holes, and the
 * milliseconds that a frame takes at full resolution and 16 samples a pixel. */
#include "app/device.h"
#include "base/log.h"
#include "engine/input.h"
#include "gpu/ssim.h"
#include "platform/clock.h"
#include "render/live/live.h"
#include "render/live/rig.h"
#include "timing.h"

#include <stdio.h>
#include <string.h>

enum { WARM_UP = 8, FRAMES = 80, CHECK_EVERY = 10, CHECKS = FRAMES / CHECK_EVERY, FIXED_SPP = 16 };

typedef struct {
    const char *name, *model;
    void (*steer)(Rig *rig, int frame, double speed);
    double speed;
    const char *eye, *fov; /* NULL but for the sponge */
    int levels;            /* how far down the sponge it begins; 3^25 is about 1e12 */
} FlightPath;

static void steer_forward(Rig *rig, int frame, double speed) {
    rig_look(rig, 0.9 * cos(frame * 0.09), 0.4 * sin(frame * 0.13));
    rig_fly(rig, vec(0, 0, speed));
}

static void steer_around(Rig *rig, int frame, double speed) {
    rig_orbit(rig, speed, 0.2 * sin(frame * 0.09));
    rig_zoom(rig, 1.005, 0, 0);
}

static void steer_down(Rig *rig, int frame, double speed) {
    rig_roll(rig, 0.3 * cos(frame * 0.05));
    rig_zoom(rig, 1 + speed, 0.1, 0.05);
}

static const FlightPath paths[] = {
    {"outside", "menger", steer_forward, 0.008, "1.7,1.3,2.3", "40"},
    {"inside", "menger", steer_forward, 0.05, "0.48,0.47,0.95", "60"},
    {"deep", "menger", steer_forward, 0.05, "0.48,0.47,0.95", "60", 25},
    {"plant", "maple", steer_around, 0.6},
    {"flame", "flame-domes", steer_around, 0.6},
    {"dive", "dragon", steer_down, 0.025},
    {"julia", "julia-spirals", steer_down, 0.025}};

typedef struct {
    Gpu *gpu;
    const FlightPath *path;
    Scene scene;
    Rig rig;
    Renderer reference;
    double walls, holes, fixed_seconds, similarity;
} Flight;

static void flight_compare(Flight *flight, Resource *shown, int width, int height) {
    Renderer *reference = &flight->reference;
    View view = scene_view(&flight->scene, &flight->rig.camera, width, height);
    renderer_draw(reference,
                  &(RenderRequest){view, .samples = renderer_spp(reference) * view_pixels(&view)});
    Luma moving = luma_read(flight->gpu, shown, width, height);
    Luma converged = luma_read(flight->gpu, renderer_output(reference, 8), width, height);
    flight->similarity += luma_similarity(&moving, &converged);
    free(moving.values);
    free(converged.values);
}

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

static void flight_run(Flight *flight, LiveRequest request) {
    const FlightPath *path = flight->path;
    Live *live = live_new(flight->gpu, &flight->scene, NULL);
    Readings times = {0};
    double host = 0, resolution = 0;
    for (int n = -WARM_UP; n < FRAMES; n++) {
        double started = clock_seconds();
        path->steer(&flight->rig, n, path->speed);
        request.motion = rig_settle(&flight->rig);
        request.camera = flight->rig.camera;
        double steering = clock_seconds() - started;
        LiveFrame frame = live_frame(live, &request);
        gpu_wait(flight->gpu);
        if (n < 0)
            continue;
        ARRAY_PUSH(times, 1e3 * (clock_seconds() - started));
        host += steering + frame.host_seconds;
        resolution += (double)frame.width / request.width;
        if (n % CHECK_EVERY < CHECK_EVERY - 1)
            continue;
        flight_compare(flight, frame.picture, request.width, request.height);
        if (path->eye) {
            flight_count_holes(flight, live_renderer(live));
            flight_time_fixed(flight, request.width, request.height);
        }
    }
    live_free(live);
    printf("%.1f %.1f %.2f %.1f %.3f", readings_quantile(&times, 0.95),
           readings_quantile(&times, 0.5), resolution / FRAMES, 1e3 * host / FRAMES,
           flight->similarity / CHECKS);
    if (path->eye)
        printf(" %.2f %.1f", 100 * flight->holes / flight->walls,
               1e3 * flight->fixed_seconds / CHECKS);
    printf("\n");
    ARRAY_FREE(times);
}

static bool options_make(Options *options, const char *size, const FlightPath *path, Error *error) {
    Text address = {0};
    for (int i = 0; i < path->levels; i++)
        text_printf(&address, "%c ", "tahe"[i % 4]);
    const char *const pairs[][2] = {{"size", size},
                                    {"eye", path->eye},
                                    {"target", "0.5,0.5,0.5"},
                                    {"fov", path->fov},
                                    {"address", text_string(&address)}};
    bool made = true;
    for (int i = 0; i < (path->eye ? COUNT_OF(pairs) : 1) && made; i++)
        made = overrides_set(&options->asked, pairs[i][0], pairs[i][1], error);
    text_free(&address);
    return made;
}

int main(int count, char **arguments) {
    static Options options;
    static Input input;
    static Headless headless;
    static Flight flight = {&headless.gpu};
    for (int i = 0; i < COUNT_OF(paths) && count >= 4; i++)
        flight.path = strcmp(paths[i].name, arguments[3]) == 0 ? &paths[i] : flight.path;
    if (!flight.path)
        return fputs("usage: bench_flight WxH FPS outside|inside|deep|plant|dive|julia [DEVICE]\n",
                     stderr),
               2;
    log_set_default(log_to_standard_error());
    Error error;
    const int *size = options.asked.settings.size;
    if (!options_make(&options, arguments[1], flight.path, &error) ||
        !input_open(&input, flight.path->model, &options.asked, false, &error) ||
        !scene_open(&flight.scene, &input.model, &input.asked.settings, &error) ||
        !rig_open(&flight.rig, &flight.scene, (double)size[0] / size[1], &error) ||
        !device_open(&headless, &(Options){.device = arguments[4]}, &error))
        return log_error(&error), 1;
    renderer_open(&flight.reference, flight.gpu, &flight.scene);
    double fps = strtod(arguments[2], NULL);
    flight_run(&flight, (LiveRequest){.width = size[0], .height = size[1], .seconds = 1 / fps});

    profile_finish(&flight.gpu->profile);
    return gpu_check(flight.gpu, &error) ? 0 : (log_error(&error), 1);
}
