#include "gpu/render.h"

#include "base/log.h"
#include "engine/still/picture.h"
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

Gpu *test_gpu(void) {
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

void test_scene_open(TestScene *setup, const char *model, const char *options) {
    *setup = (TestScene){0};
    Overrides *asked = &setup->options.asked;
    char *words[MAX_WORDS];
    int count = words_split(options, &asked->arena, words);
    const char *text = model_text(model);
    Error error;
    Camera camera;
    bool parsed =
        options_parse(&setup->options, TAKES_MODEL | TAKES_SETTINGS, count, words, &error);
    bool sized = settings_has(&asked->settings, SETTING_SIZE);
    int width = sized ? asked->settings.size[0] : DEFAULT_SIDE;
    int height = sized ? asked->settings.size[1] : DEFAULT_SIDE;
    ModelRequest request = overrides_request(asked, true);
    if (parsed && model_parse(&setup->model, "m", text, strlen(text), &request, &error) &&
        scene_open(&setup->scene, &setup->model, &asked->settings, &error) &&
        scene_camera(&setup->scene, (double)width / height, &camera, &error))
        setup->view = scene_view(&setup->scene, &camera, width, height);
    else
        fail_msg("%s\nwith %s in\n%.2000s", error.message, options, model);
}

void test_scene_close(TestScene *setup) {
    scene_close(&setup->scene);
    model_free(&setup->model);
    options_free(&setup->options);
}

static TestImage test_image_render(const char *channel, const char *model, const char *format,
                                   va_list list) {
    char options[4096];
    int used = channel ? snprintf(options, sizeof options, "--channel %s ", channel) : 0;
    size_t room = sizeof options - (size_t)used;
    assert_true(vsnprintf(options + used, room, format, list) < (int)room);
    TestScene setup;
    test_scene_open(&setup, model, options);
    const Settings *settings = &setup.scene.settings;
    Purpose purpose = content_purpose(channel ? CONTENT_VALUES : CONTENT_PICTURE, &setup.scene);
    Gpu *gpu = test_gpu();
    Renderer renderer;
    renderer_open(&renderer, gpu, &setup.scene);
    double pixels = view_pixels(&setup.view);
    double wanted = ceil(pixels * renderer_spp(&renderer));
    renderer_draw(&renderer, &(RenderRequest){setup.view, purpose, settings->seed, wanted});
    TestImage image = {setup.view.width, setup.view.height, setup.view, renderer.samples};
    if (channel) {
        image.values = NEW(float, pixels);
        renderer_read_values(&renderer, image.values);
    } else {
        image.pixels = NEW(uint8_t, 4 * pixels);
        image_read(gpu, renderer_output(&renderer, 8), GL_RGBA, GL_UNSIGNED_BYTE, image.pixels);
    }
    renderer_close(&renderer);
    test_scene_close(&setup);
    Error error;
    if (!gpu_check(gpu, &error))
        fail_msg("%s", error.message);
    return image;
}

TestImage render_values(const char *model, const char *options, ...) {
    va_list list;
    va_start(list, options);
    TestImage image = test_image_render("value", model, options, list);
    va_end(list);
    return image;
}

TestImage render_picture(const char *model, const char *options, ...) {
    va_list list;
    va_start(list, options);
    TestImage image = test_image_render(NULL, model, options, list);
    va_end(list);
    return image;
}

TestImage render_light(const char *model, const char *options, ...) {
    va_list list;
    va_start(list, options);
    TestImage image = test_image_render("light", model, options, list);
    va_end(list);
    return image;
}

TestImage test_image_read(Resource *picture) {
    TestImage image = {picture->width, picture->height,
                       .pixels = NEW(uint8_t, 4 * picture->width * picture->height)};
    image_read(test_gpu(), picture, GL_RGBA, GL_UNSIGNED_BYTE, image.pixels);
    assert_true(gpu_check(test_gpu(), &(Error){0}));
    return image;
}

void test_image_free(TestImage *image) {
    free(image->values);
    free(image->pixels);
    *image = (TestImage){0};
}

TestImage test_image_blank(const TestImage *like) {
    return (TestImage){like->width, like->height, like->view,
                       .values = NEW(float, like->width * like->height)};
}

Vec3 test_image_place(const TestImage *image, Vec3 point) {
    const View *view = &image->view;
    Vec3 seen = affine_apply(&view->camera.frame, point);
    double depth = view->camera.perspective ? seen.z : 1;
    return vec(view->scale * seen.x / depth + image->width / 2.0,
               view->scale * seen.y / depth + image->height / 2.0, depth);
}

void test_image_plot(TestImage *image, Vec3 point, double mass) {
    Vec3 at = test_image_place(image, point);
    if (at.z > 0 && at.x >= 0 && at.y >= 0 && at.x < image->width && at.y < image->height)
        image->values[(int)at.y * image->width + (int)at.x] += (float)mass;
}

double test_image_around(const TestImage *image, Vec3 point, int reach) {
    Vec3 at = test_image_place(image, point);
    assert_true(at.z > 0 && at.x >= reach && at.y >= reach && at.x + reach < image->width &&
                at.y + reach < image->height);
    double sum = 0;
    for (int y = (int)at.y - reach; y <= (int)at.y + reach; y++)
        for (int x = (int)at.x - reach; x <= (int)at.x + reach; x++)
            sum += image->values[y * image->width + x];
    return sum / pow(2 * reach + 1, 2);
}

double test_image_rms(const TestImage *a, const TestImage *b) {
    assert_true(a->width == b->width && a->height == b->height);
    double sum = 0;
    for (int i = 0; i < 4 * a->width * a->height; i++)
        sum += i % 4 < 3 ? pow(a->pixels[i] - b->pixels[i], 2) : 0;
    return sqrt(sum / (3 * a->width * a->height));
}

double test_image_sum(const TestImage *image) {
    double sum = 0;
    for (int i = 0; i < image->width * image->height; i++)
        sum += image->values[i];
    return sum;
}

int test_image_lit(const TestImage *image) {
    int lit = 0;
    for (int i = 0; i < image->width * image->height; i++)
        lit += image->values[i] > 0;
    return lit;
}

static double lit_distance(const TestImage *image, int x, int y) {
    double nearest = INFINITY;
    for (int reach = 0; reach <= MAX_SEARCH_RADIUS && nearest > reach; reach++)
        for (int v = int_max(y - reach, 0); v <= int_min(y + reach, image->height - 1); v++)
            for (int u = int_max(x - reach, 0); u <= int_min(x + reach, image->width - 1); u++)
                if (image->values[v * image->width + u] > 0)
                    nearest = double_min(hypot(u - x, v - y), nearest);
    return nearest;
}

double test_image_stray(const TestImage *from, const TestImage *to) {
    assert_true(from->width == to->width && from->height == to->height);
    double farthest = 0;
    for (int i = 0; i < from->width * from->height; i++)
        if (from->values[i] > 0)
            farthest = double_max(lit_distance(to, i % from->width, i / from->width), farthest);
    return farthest;
}

void assert_same_support(const TestImage *a, const TestImage *b, double pixels, const char *label) {
    double out = test_image_stray(a, b), back = test_image_stray(b, a);
    if (!test_image_lit(a) || out > pixels || back > pixels)
        fail_msg("%s: the first, of %d pixels, strays by %g; the second, of %d, by %g", label,
                 test_image_lit(a), out, test_image_lit(b), back);
}

double test_image_difference(const TestImage *a, const TestImage *b, int block) {
    assert_true(a->width == b->width && a->height == b->height);
    int columns = int_ceil_divide(a->width, block), rows = int_ceil_divide(a->height, block);
    double *cells = NEW(double, columns *rows), sums[2] = {test_image_sum(a), test_image_sum(b)},
           total = 0;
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

void assert_within(double value, double expected, double tolerance, const char *label) {
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%s: %.6g is not %.6g to within %.3g", label, value, expected, tolerance);
}
