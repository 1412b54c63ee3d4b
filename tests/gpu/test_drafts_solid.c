/* Live frames of solids and of escape time, drawn as on a GPU: what they leave to the device, and
 * what they spread over several calls, must not spoil the picture. */
#include "gpu/render.h"

#include "render/renderer.h"

#include <stdio.h>

enum { WIDTH = 96, HEIGHT = 72 };

typedef struct {
    uint8_t pixels[HEIGHT][WIDTH][4];
    int idle_steps; /* calls that added no samples */
} Drawn;

static void frame_draw(Drawn *drawn, const TestScene *setup, bool live, bool draft, double spp) {
    Gpu *gpu = test_gpu();
    bool software = gpu->software;
    FrameTimer timer = {.software = true};
    Renderer renderer;
    renderer_open(&renderer, gpu, &setup->scene);
    gpu->software = software && !live;
    gpu->timer = live ? &timer : NULL;
    timer_begin_frame(&timer);
    double wanted = spp * view_pixels(&setup->view);
    renderer_begin(&renderer, &(RenderRequest){setup->view, .samples = wanted, .draft = draft});
    for (drawn->idle_steps = 0; !renderer_finished(&renderer, wanted); gpu_wait(gpu)) {
        double before = renderer.samples;
        renderer_add(&renderer, wanted - before);
        drawn->idle_steps += renderer.samples == before;
    }
    Resource *picture = renderer_output(&renderer, 8);
    gpu->timer = NULL;
    gpu->software = software;
    image_read(gpu, picture, GL_RGBA, GL_UNSIGNED_BYTE, drawn->pixels);
    Error error;
    assert_true(gpu_check(gpu, &error));
    renderer_close(&renderer);
    timer_free(&timer);
}

/* The root mean square, in levels of green. */
static double drawn_difference(const Drawn *a, const Drawn *b) {
    double sum = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            sum += pow(a->pixels[y][x][1] - b->pixels[y][x][1], 2);
    return sqrt(sum / (WIDTH * HEIGHT));
}

static void more_samples_bring_a_draft_nearer_to_the_still(void **state) {
    (void)state;
    static const struct {
        const char *model, *options;
        double spp;
    } cases[] = {
        {"tetrahedron", "", 40}, {"tetrahedron", "--method escape", 1}, {"escape-fern", "", 1}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char options[64];
        snprintf(options, sizeof options, "--size %dx%d %s", WIDTH, HEIGHT, cases[i].options);
        TestScene setup;
        test_scene_open(&setup, cases[i].model, options);
        static Drawn still, one, four;
        frame_draw(&still, &setup, false, false, 8 * cases[i].spp);
        frame_draw(&one, &setup, true, true, cases[i].spp);
        frame_draw(&four, &setup, true, true, 4 * cases[i].spp);
        print_message("%.2f from one sample pass, %.2f from four\n", drawn_difference(&one, &still),
                      drawn_difference(&four, &still));
        assert_at_most(drawn_difference(&four, &still), 0.85 * drawn_difference(&one, &still),
                       cases[i].model);
        test_scene_close(&setup);
    }
}

static void a_cut_made_in_steps_gives_the_still(void **state) {
    (void)state;
    TestScene setup;
    test_scene_open(&setup, "menger", "--size 96x72 --eye 0.45,0.46,0.9 --target 0.55,0.52,0.5");
    static Drawn still, resting;
    frame_draw(&still, &setup, false, false, 80);
    frame_draw(&resting, &setup, true, false, 80);
    assert_int_equal(still.idle_steps, 0);
    assert_true(resting.idle_steps > 0);
    assert_memory_equal(still.pixels, resting.pixels, sizeof still.pixels);
    test_scene_close(&setup);
}

/* The window is large enough for cells of several tiles, and ends in the middle of one. */
static void large_cells_give_the_same_escape_times(void **state) {
    (void)state;
    TestImage still = render_values("escape-snowflake", "--size 470x350");
    TestScene setup;
    test_scene_open(&setup, "escape-snowflake", "--size 470x350");
    Gpu *gpu = test_gpu();
    bool software = gpu->software;
    FrameTimer timer = {.software = true};
    Renderer renderer;
    renderer_open(&renderer, gpu, &setup.scene);
    gpu->software = false;
    gpu->timer = &timer;
    timer_begin_frame(&timer);
    renderer_begin(&renderer, &(RenderRequest){setup.view, PURPOSE_VALUES, .draft = true});
    gpu->timer = NULL;
    gpu->software = software;
    renderer_add(&renderer, 1);
    TestImage moving = test_image_blank(&still);
    renderer_read_values(&renderer, moving.values);
    int wrong = 0;
    for (int i = 0; i < still.width * still.height; i++)
        wrong += fabsf(moving.values[i] - still.values[i]) > 0.01f * fabsf(still.values[i]);
    assert_at_most(wrong, 0.001 * still.width * still.height, "pixels that differ");
    test_image_free(&still);
    test_image_free(&moving);
    renderer_close(&renderer);
    timer_free(&timer);
    test_scene_close(&setup);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(more_samples_bring_a_draft_nearer_to_the_still),
        cmocka_unit_test(a_cut_made_in_steps_gives_the_still),
        cmocka_unit_test(large_cells_give_the_same_escape_times),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
