/* The shortcuts that densities and iterates take in live frames on a GPU give what a still does. */
#include "gpu/render.h"
#include "render/renderer.h"

static FrameTimer timer;

/* Until frame_end, methods take the device for a GPU that is drawing a live frame. */
static void frame_begin(void) {
    test_gpu()->software = false;
    timer_begin_frame(&timer);
    test_gpu()->timer = &timer;
}

static void frame_end(void) {
    Error error;
    test_gpu()->timer = NULL;
    timer_end_frame(&timer, test_gpu());
    gpu_wait(test_gpu());
    assert_true(gpu_check(test_gpu(), &error));
}

static int timer_release(void **state) {
    (void)state;
    timer_free(&timer);
    return 0;
}

/* Draws frames until a round has added samples, and returns the linear channel. */
static TestImage live_values(Renderer *renderer, const RenderRequest *request,
                             const TestImage *like) {
    frame_begin();
    renderer_begin(renderer, request);
    while (renderer->samples == 0 && !renderer->complete) {
        renderer_add(renderer, request->samples);
        frame_end();
        frame_begin();
    }
    frame_end();
    assert_true(renderer_finished(renderer, 0.9 * request->samples));
    TestImage image = test_image_blank(like);
    renderer_read_values(renderer, image.values);
    return image;
}

static void test_a_draft_that_repeats_its_jobs_keeps_the_measure(void **state) {
    (void)state;
    TestImage still = render_values("fern", "--size 256x256");
    TestScene setup;
    test_scene_open(&setup, "fern", "--size 256x256");
    Renderer renderer;
    renderer_open(&renderer, test_gpu(), &setup.scene);
    RenderRequest request = {setup.view, PURPOSE_VALUES, .samples = 0x1.1p27, .draft = true};
    TestImage draft = live_values(&renderer, &request, &still);
    assert_at_most(test_image_difference(&still, &draft, 2), 0.01, "the measure");
    assert_at_most(fabs(test_image_sum(&draft) / test_image_sum(&still) - 1), 1e-3, "the mass");
    renderer_close(&renderer);
    test_scene_close(&setup);
    test_image_free(&still);
    test_image_free(&draft);
}

/* The depths of a draft from another place hide too much of this view. */
static void test_late_depths_leave_no_holes_at_rest(void **state) {
    (void)state;
    static const char options[] = "--method hutchinson --steps 3 --channel depth "
                                  "--eye 0.5,0.5,0.6 --target 0.45,0.4,0.4";
    TestImage still = render_values("menger", "%s", options);
    TestScene setup;
    test_scene_open(&setup, "menger", options);
    Renderer renderer;
    renderer_open(&renderer, test_gpu(), &setup.scene);
    RenderRequest request = {setup.view, PURPOSE_VALUES, .samples = 128 * 128};
    RenderRequest elsewhere = request;
    elsewhere.draft = true;
    elsewhere.view.camera.frame.shift.x += 1;
    TestImage draft = live_values(&renderer, &elsewhere, &still);
    TestImage rested = live_values(&renderer, &request, &still);
    assert_true(test_image_difference(&still, &draft, 1) > 0.05);
    assert_at_most(test_image_difference(&still, &rested, 1), 1e-5, "the depths");
    renderer_close(&renderer);
    test_scene_close(&setup);
    test_image_free(&still);
    test_image_free(&draft);
    test_image_free(&rested);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_a_draft_that_repeats_its_jobs_keeps_the_measure),
        cmocka_unit_test(test_late_depths_leave_no_holes_at_rest),
    };
    return cmocka_run_group_tests(tests, NULL, timer_release);
}
