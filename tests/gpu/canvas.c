#include "gpu/canvas.h"

#include "base/log.h"
#include "formats/formats.h"
#include "gpu/headless.h"
#include "platform/pages.h"
#include "render/renderer.h"
#include "support/parsing.h"

#include <stdio.h>
#include <string.h>

enum { DEFAULT_SIDE = 128, MAX_WORDS = 64, MAX_SEARCH_RADIUS = 8 };

static Headless headless;

static void device_close(void) {
    headless_close(&headless);
}

Gpu *canvas_gpu(void) {
    if (headless.gpu.renderer)
        return &headless.gpu;
    log_set_default(log_to_standard_error());
    Error error;
    const char *wanted = getenv("FROND_TEST_DEVICE");
    if (!headless_open(&headless, NULL, &error) ||
        (wanted && !strstr(headless.gpu.renderer, wanted) &&
         !error_set(&error, "the device is '%s', not %s", headless.gpu.renderer, wanted))) {
        log_error(&error);
        exit(1);
    }
    if (headless.gpu.software)
        pages_use_huge();
    atexit(device_close);
    return &headless.gpu;
}

static int words_split(const char *text, Arena *arena, char **words) {
    int count = 0;
    while (*(text += strspn(text, " "))) {
        assert_true(count < MAX_WORDS);
        int quoted = *text == '"';
        size_t length = strcspn(text += quoted, quoted ? "\"" : " ");
        words[count++] = arena_text(arena, text, length);
        text += length + (text[length] != '\0');
    }
    return count;
}

void easel_open(Easel *easel, const char *model, const char *options) {
    *easel = (Easel){0};
    Overrides *asked = &easel->options.asked;
    char *words[MAX_WORDS];
    int count = words_split(options, &asked->arena, words);
    const char *text = model_text(model);
    Error error;
    Camera camera;
    bool parsed =
        options_parse(&easel->options, TAKES_MODEL | TAKES_SETTINGS, count, words, &error);
    bool sized = settings_has(&asked->settings, SETTING_SIZE);
    int width = sized ? asked->settings.size[0] : DEFAULT_SIDE;
    int height = sized ? asked->settings.size[1] : DEFAULT_SIDE;
    ModelRequest request = overrides_request(asked, true);
    if (parsed && model_parse(&easel->model, "m", text, strlen(text), &request, &error) &&
        scene_open(&easel->scene, &easel->model, &asked->settings, &error) &&
        scene_camera(&easel->scene, (double)width / height, &camera, &error))
        easel->view = scene_view(&easel->scene, &camera, width, height);
    else
        fail_msg("%s\nwith %s in\n%.2000s", error.message, options, model);
}

void easel_close(Easel *easel) {
    scene_close(&easel->scene);
    model_free(&easel->model);
    options_free(&easel->options);
}

static Canvas canvas_render(Purpose purpose, const char *model, const char *format, va_list list) {
    char options[4096];
    int used =
        snprintf(options, sizeof options, purpose == PURPOSE_VALUES ? "--channel value " : " ");
    size_t room = sizeof options - (size_t)used;
    assert_true(vsnprintf(options + used, room, format, list) < (int)room);
    Easel easel;
    easel_open(&easel, model, options);
    const Settings *settings = &easel.scene.settings;
    Gpu *gpu = canvas_gpu();
    Renderer renderer;
    renderer_open(&renderer, gpu, &easel.scene);
    double pixels = view_pixels(&easel.view);
    double wanted = ceil(pixels * renderer_spp(&renderer));
    renderer_draw(&renderer, &(RenderRequest){easel.view, purpose, settings->seed, wanted});
    Canvas canvas = {easel.view.width, easel.view.height, easel.view, renderer.samples};
    if (purpose == PURPOSE_VALUES) {
        canvas.values = NEW(float, pixels);
        renderer_read_values(&renderer, canvas.values);
    } else {
        canvas.pixels = NEW(uint8_t, 4 * pixels);
        image_read(gpu, renderer_output(&renderer, 8), GL_RGBA, GL_UNSIGNED_BYTE, canvas.pixels);
    }
    renderer_close(&renderer);
    easel_close(&easel);
    Error error;
    if (!gpu_check(gpu, &error))
        fail_msg("%s", error.message);
    return canvas;
}

Canvas canvas_values(const char *model, const char *options, ...) {
    va_list list;
    va_start(list, options);
    Canvas canvas = canvas_render(PURPOSE_VALUES, model, options, list);
    va_end(list);
    return canvas;
}

Canvas canvas_picture(const char *model, const char *options, ...) {
    va_list list;
    va_start(list, options);
    Canvas canvas = canvas_render(PURPOSE_PICTURE, model, options, list);
    va_end(list);
    return canvas;
}

void canvas_free(Canvas *canvas) {
    free(canvas->values);
    free(canvas->pixels);
    *canvas = (Canvas){0};
}

Canvas canvas_blank(const Canvas *like) {
    return (Canvas){like->width, like->height, like->view,
                    .values = NEW(float, like->width * like->height)};
}

Vec3 canvas_place(const Canvas *canvas, Vec3 point) {
    const View *view = &canvas->view;
    Vec3 seen = affine_apply(&view->camera.frame, point);
    double depth = view->camera.perspective ? seen.z : 1;
    return vec(view->scale * seen.x / depth + canvas->width / 2.0,
               view->scale * seen.y / depth + canvas->height / 2.0, depth);
}

void canvas_plot(Canvas *canvas, Vec3 point, double mass) {
    Vec3 at = canvas_place(canvas, point);
    if (at.z > 0 && at.x >= 0 && at.y >= 0 && at.x < canvas->width && at.y < canvas->height)
        canvas->values[(int)at.y * canvas->width + (int)at.x] += (float)mass;
}

double canvas_sum(const Canvas *canvas) {
    double sum = 0;
    for (int i = 0; i < canvas->width * canvas->height; i++)
        sum += canvas->values[i];
    return sum;
}

int canvas_lit(const Canvas *canvas) {
    int lit = 0;
    for (int i = 0; i < canvas->width * canvas->height; i++)
        lit += canvas->values[i] > 0;
    return lit;
}

static double lit_distance(const Canvas *canvas, int x, int y) {
    double nearest = INFINITY;
    for (int reach = 0; reach <= MAX_SEARCH_RADIUS && nearest > reach; reach++)
        for (int v = int_max(y - reach, 0); v <= int_min(y + reach, canvas->height - 1); v++)
            for (int u = int_max(x - reach, 0); u <= int_min(x + reach, canvas->width - 1); u++)
                if (canvas->values[v * canvas->width + u] > 0)
                    nearest = double_min(hypot(u - x, v - y), nearest);
    return nearest;
}

double canvas_stray(const Canvas *from, const Canvas *to) {
    assert_true(from->width == to->width && from->height == to->height);
    double farthest = 0;
    for (int i = 0; i < from->width * from->height; i++)
        if (from->values[i] > 0)
            farthest = double_max(lit_distance(to, i % from->width, i / from->width), farthest);
    return farthest;
}

void assert_same_support(const Canvas *a, const Canvas *b, double pixels, const char *label) {
    double out = canvas_stray(a, b), back = canvas_stray(b, a);
    if (!canvas_lit(a) || out > pixels || back > pixels)
        fail_msg("%s: the first, of %d pixels, strays by %g; the second, of %d, by %g", label,
                 canvas_lit(a), out, canvas_lit(b), back);
}

double canvas_difference(const Canvas *a, const Canvas *b, int block) {
    assert_true(a->width == b->width && a->height == b->height);
    int columns = int_ceil_divide(a->width, block), rows = int_ceil_divide(a->height, block);
    double *cells = NEW(double, columns *rows), sums[2] = {canvas_sum(a), canvas_sum(b)}, total = 0;
    for (int i = 0; i < a->width * a->height; i++)
        cells[i / a->width / block * columns + i % a->width / block] +=
            a->values[i] / sums[0] - b->values[i] / sums[1];
    for (int i = 0; i < columns * rows; i++)
        total += fabs(cells[i]);
    free(cells);
    return total / 2;
}

void assert_at_most(double value, double limit, const char *label) {
    if (!(value <= limit))
        fail_msg("%s: %.9g is over %.9g", label, value, limit);
}
