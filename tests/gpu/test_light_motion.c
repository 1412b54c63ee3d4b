/* The world's light in flight: at any depth, indoors and out, and as the camera comes to rest. */
#include "base/color.h"
#include "gpu/render.h"
#include "render/live/autopilot.h"
#include "render/live/live.h"

enum { WIDTH = 64, HEIGHT = 40, PIXELS = WIDTH * HEIGHT };

#define SUN_AHEAD "--sun -0.5,0.4,-0.75"
#define INSIDE "--eye 0.5,0.5,0.95 --target 0.42,0.45,0.5 --fov 70 --size 64x40 "

static double mean_level(const TestImage *image) {
    double sum = 0;
    for (const uint8_t *pixel = image->pixels;
         pixel < image->pixels + 4 * image->width * image->height; pixel += 4)
        sum += color_luminance(vec(pixel[0], pixel[1], pixel[2]));
    return sum / (image->width * image->height);
}

static TestImage still_draw(const Scene *scene, const Camera *camera) {
    Renderer renderer;
    renderer_open(&renderer, test_gpu(), scene);
    renderer_draw(&renderer, &(RenderRequest){scene_view(scene, camera, WIDTH, HEIGHT),
                                              .samples = renderer_spp(&renderer) * PIXELS});
    TestImage image = test_image_read(renderer_output(&renderer, 8));
    renderer_close(&renderer);
    return image;
}

static double level_at(const Scene *scene, const Camera *camera) {
    TestImage image = still_draw(scene, camera);
    double level = mean_level(&image);
    test_image_free(&image);
    return level;
}

static double level_at_address(const TestScene *test, const char *address, const Camera *camera) {
    Settings settings = {.address = address};
    settings_mark(&settings, SETTING_ADDRESS);
    Scene scene;
    assert_true(scene_open(&scene, &test->model, &settings, &(Error){0}));
    double level = level_at(&scene, camera);
    scene_close(&scene);
    return level;
}

/* The same camera is drawn before and after a move of the floating origin, so that any change is
 * a pop. `arcades` turns its pieces, which must not turn the sun. */
static void a_dive_past_1e30_neither_pops_nor_darkens(void **state) {
    (void)state;
    static const char *const models[] = {"menger", "arcades"};
    for (int i = 0; i < COUNT_OF(models); i++) {
        TestScene test;
        test_scene_open(&test, models[i], "--size 64x40");
        Rig rig;
        assert_true(rig_open(&rig, &test.scene, (double)WIDTH / HEIGHT, &(Error){0}));
        Autopilot *pilot = autopilot_new(&rig, (double)WIDTH / HEIGHT, 0);
        double darkest = INFINITY, worst = 0;
        int checks = 0;
        for (int ticks = 0; rig.log_zoom < log(1e31); ticks++) {
            assert_in_range(ticks, 0, 40000);
            autopilot_step(pilot, 0.1);
            Scene before = test.scene;
            Camera camera = rig.camera;
            Text address = {0};
            test.model.kind->format_address(&test.scene, &address);
            rig_settle(&rig);
            Surroundings old = surroundings_find(&before, &camera),
                         now = surroundings_find(&test.scene, &rig.camera);
            assert_at_most(vec_distance(old.sun, now.sun), 1e-6, "the sun's jump");
            assert_within(now.enclosure, old.enclosure, 1e-6, "the enclosure");
            if (rig.log_zoom > 4 * checks && before.origin_depth != test.scene.origin_depth) {
                double level = level_at(&test.scene, &rig.camera);
                worst = double_max(
                    fabs(level - level_at_address(&test, text_string(&address), &camera)), worst);
                darkest = double_min(level, darkest);
                checks++;
            }
            text_free(&address);
        }
        print_message("%s: %d checks, a pop of at most %.2f levels, and a mean of at least %.0f\n",
                      models[i], checks, worst, darkest);
        assert_in_range(checks, 12, 20);
        assert_at_most(worst, 2, "a pop");
        assert_at_most(60, darkest, "the darkest view");
        autopilot_free(pilot);
        test_scene_close(&test);
    }
}

/* The root mean square, in levels of green, over blocks so large that a slight move hardly shows.
 */
static double blocks_differ(const TestImage *a, const TestImage *b) {
    enum { BLOCK = 8, BLOCKS = PIXELS / BLOCK / BLOCK };
    double means[BLOCKS] = {0}, sum = 0;
    for (int i = 0; i < PIXELS; i++)
        means[i / WIDTH / BLOCK * (WIDTH / BLOCK) + i % WIDTH / BLOCK] +=
            (a->pixels[4 * i + 1] - b->pixels[4 * i + 1]) / (double)(BLOCK * BLOCK);
    for (int i = 0; i < BLOCKS; i++)
        sum += means[i] * means[i];
    return sqrt(sum / BLOCKS);
}

/* The occluders are chosen anew for each frame. That must not make shadows crawl or jump. */
static void deep_frames_follow_each_other_smoothly(void **state) {
    (void)state;
    enum { FRAMES = 40 };
    TestScene test;
    test_scene_open(&test, "menger", INSIDE "--address \"t a h e t a h e t a h e\"");
    Rig rig;
    assert_true(rig_open(&rig, &test.scene, (double)WIDTH / HEIGHT, &(Error){0}));
    TestImage last = still_draw(&test.scene, &rig.camera);
    double worst = 0;
    for (int n = 0; n < FRAMES; n++) {
        rig_zoom(&rig, 1.004, 0, 0);
        rig_settle(&rig);
        TestImage next = still_draw(&test.scene, &rig.camera);
        worst = double_max(blocks_differ(&last, &next), worst);
        test_image_free(&last);
        last = next;
    }
    print_message("frames differ by at most %.1f levels\n", worst);
    assert_at_most(worst, 3, "the largest change");
    test_image_free(&last);
    test_scene_close(&test);
}

/* Far down, a place in the sponge is like the same place still further down. */
static void deep_light_is_free_of_scale(void **state) {
    (void)state;
    TestImage images[2];
    for (int i = 0; i < 2; i++) {
        Text address = {0};
        for (int level = 0; level < (i ? 80 : 20); level++)
            text_printf(&address, "%c ", "tahe"[level % 4]);
        images[i] = render_picture("menger", INSIDE "--address \"%s\"", address.bytes);
        text_free(&address);
    }
    assert_at_most(test_image_rms(&images[0], &images[1]), 2, "1e38 against 1e9");
    test_image_free(&images[0]);
    test_image_free(&images[1]);
}

static void the_exposure_adapts_indoors(void **state) {
    (void)state;
    static const char *const format =
        INSIDE "--eye 0.5,0.5,%g --sky #fff --sun none --bounces 0 --fog 0 --background black "
               "--palette \"#fff #fff\" --target 0.3,0.3,0.5 --fov 20";
    static const double depths[] = {4, 0.6};
    double light[2], level[2];
    for (int i = 0; i < 2; i++) {
        TestImage values = render_light("menger", format, depths[i]),
                  picture = render_picture("menger", format, depths[i]);
        light[i] = test_image_sum(&values);
        level[i] = mean_level(&picture);
        test_image_free(&values);
        test_image_free(&picture);
    }
    assert_at_most(light[1], 0.25 * light[0], "the light indoors");
    assert_at_most(0.75 * level[0], level[1], "the picture indoors");
}

static void haze_takes_the_skys_colour(void **state) {
    (void)state;
    static const char *const format = "--eye 0,0,0 --target 0,0,-1 --size 16x16 --spp 40 --sky "
                                      "#0f0 --sun 0,0,1 --palette \"#f00 #f00\" --fog %d";
    for (int fog = 0; fog <= 20; fog += 20) {
        TestImage image = render_picture(
            "show box(-1.1, -0.1, -1.1, -1, 0, -1) | box(-9, -9, -9, 9, 9, -8)\n", format, fog);
        const uint8_t *middle = image.pixels + 4 * (8 * 16 + 8);
        assert_true(fog ? middle[1] > middle[0] + 60 : middle[0] > middle[1] + 100);
        test_image_free(&image);
    }
}

/* The sun comes through a slit in the roof of a black room, and is seen only in the air. */
static void a_shaft_of_sun_shows_in_the_haze(void **state) {
    (void)state;
    static const char *const room =
        "set Room = box(-9, 1, -9, -0.15, 1.1, 9) | box(0.15, 1, -9, 9, 1.1, 9) | box(-9, -9, "
        "-2.1, 9, 1, -2)\nmaterial Room color \"#000\"\n";
    for (int fog = 0; fog < 2; fog++) {
        TestImage image = render_picture(
            room, "--eye 0.8,0,1 --target 0,0,-0.5 --size 64x40 --sky none --sun 0,1,0 --fog %d",
            2 * fog);
        int shaft = image.pixels[4 * (20 * WIDTH + 24)],
            beside = image.pixels[4 * (20 * WIDTH + 60)];
        assert_true(fog ? shaft > beside + 15 : shaft <= beside + 1);
        test_image_free(&image);
    }
}

static LiveRequest request_make(Rig *rig) {
    Affine motion = rig_settle(rig);
    return (LiveRequest){rig->camera, motion, WIDTH, HEIGHT, 1};
}

static void drafts_are_near_the_still_and_the_window_converges_to_it(void **state) {
    (void)state;
    static const char *const styles[] = {"solid", "traced"};
    for (int i = 0; i < COUNT_OF(styles); i++) {
        TestScene test;
        test_scene_open(&test, "menger", i ? INSIDE "--style traced" : INSIDE);
        Rig rig;
        assert_true(rig_open(&rig, &test.scene, (double)WIDTH / HEIGHT, &(Error){0}));
        Live *live = live_new(test_gpu(), &test.scene, NULL);
        LiveFrame frame;
        for (int n = 0; n < 20; n++) {
            rig_look(&rig, 0.1, 0);
            LiveRequest request = request_make(&rig);
            frame = live_frame(live, &request);
        }
        TestImage moving = test_image_read(frame.picture);
        LiveRequest rest = request_make(&rig);
        for (int n = 0; !frame.converged; n++) {
            assert_in_range(n, 0, 2000);
            frame = live_frame(live, &rest);
            gpu_wait(test_gpu());
        }
        TestImage resting = test_image_read(frame.picture);
        TestImage still = still_draw(&test.scene, &rig.camera);
        print_message("%s: %.1f levels from the still in motion, and %.1f at rest\n", styles[i],
                      test_image_rms(&moving, &still), test_image_rms(&resting, &still));
        assert_at_most(test_image_rms(&moving, &still), 22, "in motion");
        assert_at_most(test_image_rms(&resting, &still), 2, "at rest");
        test_image_free(&moving);
        test_image_free(&resting);
        test_image_free(&still);
        live_free(live);
        test_scene_close(&test);
    }
}

/* The means over several flights of how far the line of sight is from level, and how far it is
 * toward the sun. */
static void flights_measure(const char *options, bool heeds_light, double *tilt, double *into_sun) {
    enum { SEEDS = 3, SECONDS = 60 };
    *tilt = *into_sun = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        TestScene test;
        test_scene_open(&test, "octree-lattice", options);
        test.scene.lighting.on = heeds_light;
        Rig rig;
        assert_true(rig_open(&rig, &test.scene, 1.6, &(Error){0}));
        Autopilot *pilot = autopilot_new(&rig, 1.6, seed);
        for (int n = 0; n < SECONDS; n++) {
            autopilot_step(pilot, 1);
            rig_settle(&rig);
            Surroundings surroundings = surroundings_find(&test.scene, &rig.camera);
            *tilt += fabs(surroundings.axes[1].z) / (SEEDS * SECONDS);
            *into_sun += double_max(surroundings.sun.z, 0) / (SEEDS * SECONDS);
            assert_true(!heeds_light || surroundings.eye_height > 0);
        }
        autopilot_free(pilot);
        test_scene_close(&test);
    }
}

static void the_autopilot_keeps_level_and_out_of_the_sun(void **state) {
    (void)state;
    double tilts[2], into_sun[2], unused;
    for (int heeds = 0; heeds < 2; heeds++) {
        flights_measure("", heeds, &tilts[heeds], &unused);
        flights_measure(SUN_AHEAD, heeds, &unused, &into_sun[heeds]);
    }
    assert_at_most(tilts[1], 0.8 * tilts[0], "the tilt");
    assert_at_most(into_sun[1], 0.8 * into_sun[0], "looking into the sun");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dive_past_1e30_neither_pops_nor_darkens),
        cmocka_unit_test(deep_frames_follow_each_other_smoothly),
        cmocka_unit_test(deep_light_is_free_of_scale),
        cmocka_unit_test(the_exposure_adapts_indoors),
        cmocka_unit_test(haze_takes_the_skys_colour),
        cmocka_unit_test(a_shaft_of_sun_shows_in_the_haze),
        cmocka_unit_test(drafts_are_near_the_still_and_the_window_converges_to_it),
        cmocka_unit_test(the_autopilot_keeps_level_and_out_of_the_sun),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
