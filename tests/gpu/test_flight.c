#include "gpu/depths.h"
#include "kinds/affine/cut/nearest.h"
#include "kinds/affine/scene.h"
#include "render/live/live.h"
#include "render/live/rig.h"

enum { SIDE = 64 };

typedef struct {
    TestScene setup;
    Rig rig;
    Renderer renderer;
} Flight;

static void flight_open(Flight *flight, const char *model, const char *options) {
    Error error;
    test_scene_open(&flight->setup, model, options);
    assert_true(rig_open(&flight->rig, &flight->setup.scene, 1, &error));
    renderer_open(&flight->renderer, test_gpu(), &flight->setup.scene);
}

static void flight_close(Flight *flight) {
    renderer_close(&flight->renderer);
    test_scene_close(&flight->setup);
}

static TestImage flight_picture(Flight *flight, uint64_t seed) {
    RenderRequest request = {scene_view(&flight->setup.scene, &flight->rig.camera, SIDE, SIDE),
                             .seed = seed, .samples = 320 * SIDE * SIDE};
    renderer_draw(&flight->renderer, &request);
    return test_image_read(renderer_output(&flight->renderer, 8));
}

/* Fails if a picture differs from the flight's by much more than another seed makes it differ. */
static void assert_within_noise(Flight *flight, const TestImage *picture, const char *label) {
    TestImage now = flight_picture(flight, 1), reseeded = flight_picture(flight, 2);
    double noise = pixels_difference(&now, &reseeded, 2);
    assert_at_most(noise, 3, "noise");
    assert_at_most(pixels_difference(&now, picture, 2), 1.5 * noise + 0.1, label);
    test_image_free(&now);
    test_image_free(&reseeded);
}

/* Steers toward the nearest part of the set, so that the dive never ends in empty space. */
static void flight_dive(Flight *flight) {
    Rig *rig = &flight->rig;
    Pieces seeds = {0};
    Arena addresses = {0};
    const AffineScene *affine = affine_scene(&flight->setup.scene);
    origin_seeds(&affine->origin, &rig->camera.frame, 10, &seeds);
    Nearest nearest =
        nearest_find(&affine->attractor, &seeds, vec(0, 0, 0), 1e-3, true, &addresses);
    const Bound *bound = &affine->attractor.bounds[nearest.piece.state];
    Vec3 aim = affine_apply(&nearest.piece.map, vec_sub(bound->point, bound->center));
    if (rig->camera.perspective) {
        rig_look(rig, atan2(aim.x, aim.z) * 20, atan2(aim.y, hypot(aim.x, aim.z)) * 20);
        rig_fly(rig, vec(0, 0, 0.8));
    } else {
        rig_zoom(rig, 2, aim.x, aim.y);
    }
    arena_free(&addresses);
    ARRAY_FREE(seeds);
}

/* Opens the model afresh with the settings that describe the rig. */
static void assert_description_reopens(Flight *flight, const char *model) {
    Settings settings = {0};
    Arena arena = {0};
    rig_describe(&flight->rig, &settings, &arena);
    Text options = {0};
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (!settings_has(&settings, id))
            continue;
        text_printf(&options, " --%s \"", setting_name(id));
        settings_format(&settings, id, &options);
        text_printf(&options, "\"");
    }
    TestImage reopened =
        render_picture(model, "--size %dx%d --spp 320 %s", SIDE, SIDE, text_string(&options));
    assert_within_noise(flight, &reopened, "after reopening");
    test_image_free(&reopened);
    text_free(&options);
    arena_free(&arena);
}

/* Whenever the floating origin moves, the pictures just before and just after must be the same. */
static void assert_dive_is_seamless(const char *model) {
    Flight flight;
    flight_open(&flight, model, "");
    const Origin *origin = &affine_scene(&flight.setup.scene)->origin;
    int moves = 0;
    for (int step = 0; flight.rig.log_zoom < log(1e31); step++) {
        assert_true(step < 2000);
        flight_dive(&flight);
        bool due = scene_base_radius(&flight.setup.scene, &flight.rig.camera) > 1e4;
        TestImage before = due ? flight_picture(&flight, 0) : (TestImage){0};
        int depth = origin_depth(origin);
        rig_settle(&flight.rig);
        if (due && origin_depth(origin) != depth) {
            assert_within_noise(&flight, &before, model);
            moves++;
        }
        test_image_free(&before);
    }
    assert_true(moves >= 10);
    assert_at_most(scene_base_radius(&flight.setup.scene, &flight.rig.camera), 1e5, "base radius");
    TestImage last = flight_picture(&flight, 0),
              empty = {SIDE, SIDE, .pixels = NEW(uint8_t, 4 * SIDE * SIDE)};
    assert_true(pixels_difference(&last, &empty, 2) > 14); /* the bare background gives 9 */
    assert_description_reopens(&flight, model);
    test_image_free(&last);
    test_image_free(&empty);

    for (int step = 0; step < 400 && origin_depth(origin) > 0 && !flight.rig.camera.perspective;
         step++) {
        rig_zoom(&flight.rig, 0.5, 0, 0);
        rig_settle(&flight.rig);
    }
    assert_true(flight.rig.camera.perspective || origin_depth(origin) == 0);
    flight_close(&flight);
}

static void a_flat_dive_past_1e30_has_no_jump(void **state) {
    (void)state;
    assert_dive_is_seamless("dragon");
    assert_dive_is_seamless("plant-opposite");
    /* Mirrors and shears. */
    assert_dive_is_seamless("map a = s(-0.5, 0.48) t(0.5, 0)\nmap b = s(0.5) r(20) t(0.5, 0)\nmap "
                            "c = m(0.5, 0.03, 0, 0.5, 0.2, 0.5)");
}

static void a_flight_past_1e30_has_no_jump(void **state) {
    (void)state;
    assert_dive_is_seamless("menger");
}

static void moves_go_the_way_that_they_are_named(void **state) {
    (void)state;
    Flight flight;
    flight_open(&flight, "menger", "--eye 0.5,0.5,4 --target 0.5,0.5,0.5");
    Settings settings = {0};
    rig_orbit(&flight.rig, 90, 30);
    rig_describe(&flight.rig, &settings, NULL);
    assert_at_most(vec_distance(settings.eye, vec(0.5 + 3.5 * sqrt(0.75), 0.5 + 1.75, 0.5)), 1e-9,
                   "eye");
    assert_at_most(vec_distance(settings.up, vec(0, 1, 0)), 1e-9, "up");
    rig_look(&flight.rig, 90, 30);
    rig_describe(&flight.rig, &settings, NULL);
    assert_at_most(vec_distance(vec_sub(settings.target, settings.eye), vec(0, 0, -3.5)), 1e-9,
                   "gaze");
    assert_false(settings_has(&settings, SETTING_WARP));
    flight_close(&flight);
}

static void a_resting_camera_converges_and_stops(void **state) {
    (void)state;
    const char *const models[] = {"fern", "menger"};
    for (int i = 0; i < COUNT_OF(models); i++) {
        Flight flight;
        flight_open(&flight, models[i], "--spp 320");
        Live *live = live_new(test_gpu(), &flight.setup.scene, NULL);
        LiveFrame frame = {0};
        LiveRequest request = {.width = SIDE, .height = SIDE, .seconds = 0.05};
        for (int n = 0; !frame.converged; n++) {
            assert_true(n < 500);
            rig_pan(&flight.rig, n < 3 ? 0.02 : 0, 0);
            request.motion = rig_settle(&flight.rig);
            request.camera = flight.rig.camera;
            frame = live_frame(live, &request);
            gpu_wait(test_gpu()); /* a window too keeps the device from falling far behind */
        }
        uint64_t passes = test_gpu()->passes;
        assert_true(live_frame(live, &request).converged);
        assert_int_equal(test_gpu()->passes, passes);
        TestImage shown = test_image_read(frame.picture);
        assert_within_noise(&flight, &shown, models[i]);
        test_image_free(&shown);

        live_free(live);
        flight_close(&flight);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_flat_dive_past_1e30_has_no_jump),
        cmocka_unit_test(a_flight_past_1e30_has_no_jump),
        cmocka_unit_test(moves_go_the_way_that_they_are_named),
        cmocka_unit_test(a_resting_camera_converges_and_stops),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
