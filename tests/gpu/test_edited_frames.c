/* The first live frame after an edit, which must not show the model as it was. */
#include "gpu/render.h"
#include "render/live/live.h"
#include "render/live/rig.h"

#include <stdio.h>

enum { WIDTH = 128, HEIGHT = 96, SETTLING_FRAMES = 6 };

/* Each shifts its last map by the `let`. */
static const char *const MODELS[] = {
    "map a = s(0.5)\nmap b = s(0.5) t(0.5, 0)\nmap c = s(0.5) t(shift, 0.5)\n"
    "camera center 0.5, 0.5 width 1.6\n",
    "map a = s(0.7) r(25) t(0.3, 0) sinusoidal(1) color 0\n"
    "map b = s(0.4) t(shift, 0.4) color 1\ntone flame\ncamera center 0.3, 0.3 width 2\n"};

/* With time to spare, the work of a frame does not depend on the clock. */
static TestImage frames_draw(Live *live, const Rig *rig, int count, bool edited) {
    LiveRequest request = {rig->camera,   affine_identity(), WIDTH,           HEIGHT,
                           .seconds = 60, .changed = true,   .edited = edited};
    LiveFrame frame = live_frame(live, &request);
    while (--count > 0)
        frame = live_frame(live, &request);
    assert_true(frame.picture->width == WIDTH);
    return test_image_read(frame.picture);
}

/* How far the first frame is along the way from the old picture to the new one. */
static double part_shown(const char *maps, bool edited) {
    TestScene scenes[2];
    for (int i = 0; i < 2; i++) {
        char text[512];
        snprintf(text, sizeof text, "let shift = %g\n%s", 0.25 + 0.025 * i, maps);
        test_scene_open(&scenes[i], text, "");
    }
    Rig rig;
    assert_true(rig_open(&rig, &scenes[0].scene, (double)WIDTH / HEIGHT, &(Error){0}));
    Live *live = live_new(test_gpu(), &scenes[0].scene, NULL);
    TestImage before = frames_draw(live, &rig, SETTLING_FRAMES, false);
    live_replace_scene(live, &scenes[1].scene);
    TestImage first = frames_draw(live, &rig, 1, edited);
    TestImage after = frames_draw(live, &rig, SETTLING_FRAMES, false);
    double along = 0, whole = 0;
    for (int i = 0; i < 4 * WIDTH * HEIGHT; i++) {
        double change = after.pixels[i] - before.pixels[i];
        along += change * (first.pixels[i] - before.pixels[i]);
        whole += change * change;
    }
    test_image_free(&before);
    test_image_free(&first);
    test_image_free(&after);
    live_free(live);
    test_scene_close(&scenes[0]);
    test_scene_close(&scenes[1]);
    return along / whole;
}

static void an_edit_shows_at_once_and_a_morph_by_degrees(void **state) {
    (void)state;
    for (int i = 0; i < COUNT_OF(MODELS); i++) {
        assert_within(part_shown(MODELS[i], true), 1, 0.1, MODELS[i]);
        assert_at_most(part_shown(MODELS[i], false), 0.85, MODELS[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edit_shows_at_once_and_a_morph_by_degrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
