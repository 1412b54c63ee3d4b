/* Shaders that a second context has compiled serve the first. */
#include "app/precompiler.h"
#include "gpu/headless.h"
#include "gpu/render.h"
#include "render/live/live.h"

enum { SIDE = 48 };

typedef struct {
    Precompiler precompiler;
    TestScene setup;
} Preparation;

static void preparation_run(void *context) {
    Preparation *work = context;
    precompiler_prepare(&work->precompiler, &work->setup.scene, &work->setup.view.camera);
}

static void an_item_that_was_prepared_compiles_nothing(void **state) {
    (void)state;
    static Headless headless;
    static Preparation work;
    Gpu *gpu = &headless.gpu;
    GlContext second;
    assert_true(headless_open(&headless, NULL, &(Error){0}));
    assert_true(context_open_shared(&second, &headless.context));
    precompiler_open(&work.precompiler,
                     (SharedContext){&second, context_bind, context_find_function});
    static const char *const models[] = {"formula-rose", "julia-spirals", "formula-silk",
                                         "formula-rose"};
    for (int i = 0; i < COUNT_OF(models); i++) {
        test_scene_open(&work.setup, models[i], "--size 48x48");
        Thread thread;
        assert_true(thread_start(&thread, preparation_run, &work));
        thread_join(&thread);
        precompiler_deliver(&work.precompiler, gpu);
        Live *live = live_new(gpu, &work.setup.scene, NULL);
        LiveFrame frame = live_frame(
            live, &(LiveRequest){work.setup.view.camera, affine_identity(), SIDE, SIDE, 1});
        static uint8_t pixels[SIDE * SIDE][4];
        image_read(gpu, frame.picture, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
        int lit = 0;
        for (int at = 0; at < SIDE * SIDE; at++)
            lit += pixels[at][0] + pixels[at][1] + pixels[at][2] > 150;
        assert_true(lit > 50);
        assert_true(gpu_check(gpu, &(Error){0}));
        assert_int_equal(gpu->compiled_count, 0);
        assert_true(work.precompiler.gpu.compiled_count > 0);
        live_free(live);
        test_scene_close(&work.setup);
    }
    precompiler_close(&work.precompiler, gpu);
    context_destroy(&second);
    headless_close(&headless);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_item_that_was_prepared_compiles_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
