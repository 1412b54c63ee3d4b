#include "app/commands.h"
#include "app/device.h"
#include "app/programs.h"
#include "formats/formats.h"
#include "platform/clock.h"
#include "render/renderer.h"

#include <stdio.h>

enum { SIDE = 256, CELLS = 8 };

/* A right-angled Sierpinski triangle. Of the 8 x 8 cells of the unit square, those whose column and
 * row share no binary digit hold 1/27 of it each, and the others nothing. */
static const char triangle[] = "map a = s(0.5)\n"
                               "map b = s(0.5) t(0.5, 0)\n"
                               "map c = s(0.5) t(0, 0.5)\n"
                               "camera center 0.5, 0.5 width 1\n";

static double triangle_error(const float *values) {
    double cells[CELLS][CELLS] = {{0}}, total = 0, worst = 0;
    for (int i = 0; i < SIDE * SIDE; i++) {
        cells[i / SIDE * CELLS / SIDE][i % SIDE * CELLS / SIDE] += values[i];
        total += values[i];
    }
    for (int y = 0; y < CELLS; y++)
        for (int x = 0; x < CELLS; x++)
            worst = double_max(worst, fabs(27 * cells[y][x] / total - !(x & y)));
    return worst;
}

static bool doctor_draw(Gpu *gpu, const Scene *scene, Error *error) {
    Camera camera;
    if (!scene_camera(scene, 1, &camera, error))
        return false;
    Renderer renderer;
    renderer_open(&renderer, gpu, scene);
    RenderRequest request = {scene_view(scene, &camera, SIDE, SIDE), PURPOSE_VALUES,
                             .samples = 1 << 24};
    renderer_begin(&renderer, &request);
    double rate = 0;
    for (int round = 0; round < 2; round++) { /* the first compiles the shaders */
        double started = clock_seconds(), before = renderer.samples;
        renderer_add(&renderer, request.samples);
        gpu_wait(gpu);
        rate = (renderer.samples - before) / (clock_seconds() - started);
    }
    float *values = NEW(float, (size_t)SIDE *SIDE);
    renderer_read_values(&renderer, values);
    double worst = triangle_error(values);
    free(values);
    renderer_close(&renderer);
    if (!gpu_check(gpu, error))
        return false;
    if (!(worst < 0.01))
        return error_set(error, "the test render is wrong: a part of the triangle is off by %.1f%%",
                         100 * worst);
    printf("Test render        ok: a Sierpinski triangle within %.3f%%, at %.0f million samples a "
           "second\n",
           100 * worst, rate / 1e6);
    return true;
}

static bool doctor_check_device(Gpu *gpu, Error *error) {
    const GpuLimits *limits = &gpu->limits;
    printf("Device             %s\nVendor             %s\nOpenGL version     %s\n"
           "Storage buffer     %lld MiB\nBuffer texture     %d texels\nImage side         %d\n"
           "Work groups        %d an axis\nShared memory      %d KiB\n",
           gpu->renderer, gpu->vendor, gpu->version, (long long)(limits->storage_bytes >> 20),
           limits->buffer_texels, limits->texture_side, limits->groups, limits->shared_bytes >> 10);
    ProgramList programs = {0};
    programs_list_all(&programs);
    int count = programs.count;
    for (int i = 0; i < count; i++)
        gpu_program(gpu, programs.items[i]);
    ARRAY_FREE(programs);
    if (!gpu_check(gpu, error))
        return false;
    printf("Shaders            all %d compile\n", count);
    Model model;
    if (!model_parse(&model, "triangle", triangle, sizeof triangle - 1, &(ModelRequest){0}, error))
        return false;
    Scene scene;
    bool ok = scene_open(&scene, &model, &(Settings){0}, error);
    if (ok) {
        ok = doctor_draw(gpu, &scene, error);
        scene_close(&scene);
    }
    model_free(&model);
    return ok;
}

bool command_doctor(const Options *options, Error *error) {
    Text devices = {0};
    headless_list(&devices);
    printf("frond " FROND_VERSION "\nDevices, for --device:\n%s\n", text_string(&devices));
    text_free(&devices);
    Headless headless;
    if (!device_open(&headless, options, error))
        return false;
    bool ok = doctor_check_device(&headless.gpu, error);
    device_close(&headless);
    return ok;
}
