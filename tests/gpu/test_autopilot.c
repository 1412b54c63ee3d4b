#include "base/embedded.h"
#include "gpu/render.h"
#include "render/live/autopilot.h"
#include "render/renderer.h"

enum { WIDTH = 40, HEIGHT = 30, STEPS_A_SECOND = 10 };

typedef struct {
    TestScene setup;
    Rig rig;
    Autopilot *pilot;
} Flight;

static void flight_open(Flight *flight, const char *model, const char *options, uint64_t seed) {
    Error error;
    test_scene_open(&flight->setup, model, options);
    assert_true(rig_open(&flight->rig, &flight->setup.scene, (double)WIDTH / HEIGHT, &error));
    flight->pilot = autopilot_new(&flight->rig, (double)WIDTH / HEIGHT, seed);
}

static void flight_close(Flight *flight) {
    autopilot_free(flight->pilot);
    test_scene_close(&flight->setup);
}

static Affine flight_step(Flight *flight) {
    autopilot_step(flight->pilot, 1.0 / STEPS_A_SECOND);
    return rig_settle(&flight->rig);
}

/* The degrees by which a motion turns the line of sight. */
static double motion_turn(const Affine *motion) {
    Vec3 sight = vec_unit(motion->row[2]);
    return atan2(hypot(sight.x, sight.y), sight.z) * 180 / PI;
}

/* No step is as long as the way to the set, so the eye cannot have passed through it. */
static void flight_run(Flight *flight, int seconds, const char *label) {
    for (int i = 0; i < seconds * STEPS_A_SECOND; i++) {
        Affine motion = flight_step(flight);
        assert_true(affine_finite(&flight->rig.camera.frame));
        if (!flight->rig.camera.perspective)
            continue;
        assert_at_most(0.05, flight->rig.clearance, label);
        assert_at_most(vec_length(motion.shift), 0.5 * flight->rig.clearance, label);
        assert_at_most(motion_turn(&motion) * STEPS_A_SECOND, 20, label);
    }
}

/* The share of pixels that differ plainly from the one to their right or above. Both empty space
 * and a wall have none. */
static double flight_detail(Flight *flight, Renderer *renderer) {
    uint8_t pixels[HEIGHT][WIDTH][4];
    RenderRequest request = {scene_view(&flight->setup.scene, &flight->rig.camera, WIDTH, HEIGHT),
                             .samples = double_min(renderer->method->spp, 32) * WIDTH * HEIGHT};
    renderer_draw(renderer, &request);
    image_read(test_gpu(), renderer_output(renderer, 8), GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    Error error;
    assert_true(gpu_check(test_gpu(), &error));
    double edges = 0;
    for (int y = 0; y + 1 < HEIGHT; y++) {
        for (int x = 0; x + 1 < WIDTH; x++) {
            int change = 0;
            for (int c = 0; c < 3; c++)
                change += abs(pixels[y][x][c] - pixels[y][x + 1][c]) +
                          abs(pixels[y][x][c] - pixels[y + 1][x][c]);
            edges += change > 40;
        }
    }
    return edges / (WIDTH * HEIGHT);
}

static void no_bundled_model_gives_an_empty_or_blocked_frame(void **state) {
    (void)state;
    for (const Embedded *file = embedded_models; file->name; file++) {
        Flight flight;
        Renderer renderer;
        flight_open(&flight, file->text, "", 0);
        renderer_open(&renderer, test_gpu(), &flight.setup.scene);
        for (int frame = 0; frame < 2; frame++) {
            flight_run(&flight, 14, file->name);
            assert_at_most(0.02, flight_detail(&flight, &renderer), file->name);
        }
        renderer_close(&renderer);
        flight_close(&flight);
    }
}

static void a_flight_starts_gently_and_goes_inside_the_sponge(void **state) {
    (void)state;
    Flight flight;
    flight_open(&flight, "menger", "", 0);
    Affine first = flight_step(&flight);
    assert_at_most(vec_length(first.shift) + radians(motion_turn(&first)), 1e-3, "first step");
    bool inside = false;
    for (int second = 0; second < 60; second++) {
        flight_run(&flight, 1, "menger");
        Affine back;
        assert_true(affine_invert(&flight.rig.camera.frame, 3, &back));
        Vec3 off = vec_abs(vec_sub(back.shift, vec(0.5, 0.5, 0.5)));
        inside |= !scene_is_deep(&flight.setup.scene) &&
                  double_max(double_max(off.x, off.y), off.z) < 0.5;
    }
    assert_true(inside);
    assert_at_most(log(30), flight.rig.log_zoom, "zoom");
    flight_close(&flight);
}

static void a_dive_passes_the_reach_of_doubles_in_one_step(void **state) {
    (void)state;
    Flight flight;
    Renderer renderer;
    flight_open(&flight, "dragon", "", 0);
    autopilot_step(flight.pilot, 200);
    rig_settle(&flight.rig);
    assert_at_most(log(1e20), flight.rig.log_zoom, "zoom");
    renderer_open(&renderer, test_gpu(), &flight.setup.scene);
    assert_at_most(0.02, flight_detail(&flight, &renderer), "detail");
    renderer_close(&renderer);
    flight_close(&flight);
}

static void a_julia_dive_rises_before_the_numbers_run_out(void **state) {
    (void)state;
    Flight flight;
    flight_open(&flight, "julia-rabbit", "", 0);
    double deepest = 0, since = 0;
    for (int second = 0; second < 170; second++) {
        flight_run(&flight, 1, "julia");
        double radius = scene_base_radius(&flight.setup.scene, &flight.rig.camera);
        since = radius > deepest ? radius : double_min(radius, since);
        deepest = double_max(radius, deepest);
    }
    assert_true(deepest > 1e10 && deepest < flight.setup.scene.largest_base);
    assert_true(since > 0.2 && since < 2);
    flight_close(&flight);
}

static Affine frame_after(const char *model, uint64_t seed, int seconds) {
    Flight flight;
    flight_open(&flight, model, "", seed);
    flight_run(&flight, seconds, model);
    Affine frame = flight.rig.camera.frame;
    flight_close(&flight);
    return frame;
}

static void the_seed_decides_the_path(void **state) {
    (void)state;
    Affine first = frame_after("tetrahedron", 1, 5), again = frame_after("tetrahedron", 1, 5);
    Affine other = frame_after("tetrahedron", 2, 5);
    assert_memory_equal(&first, &again, sizeof first);
    assert_memory_not_equal(&first, &other, sizeof first);
}

static void a_tour_comes_home_and_a_histogram_stands_still(void **state) {
    (void)state;
    Affine home = frame_after("l-koch", 0, 0);
    assert_true(vec_distance(frame_after("l-koch", 0, 12).row[0], home.row[0]) >
                0.3 * vec_length(home.row[0]));
    assert_at_most(vec_distance(frame_after("l-koch", 0, 240).shift, home.shift), 0.01, "drift");
    Affine before = frame_after("chain-arcsine", 0, 0), after = frame_after("chain-arcsine", 0, 5);
    assert_memory_equal(&before, &after, sizeof before);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_bundled_model_gives_an_empty_or_blocked_frame),
        cmocka_unit_test(a_flight_starts_gently_and_goes_inside_the_sponge),
        cmocka_unit_test(a_dive_passes_the_reach_of_doubles_in_one_step),
        cmocka_unit_test(a_julia_dive_rises_before_the_numbers_run_out),
        cmocka_unit_test(the_seed_decides_the_path),
        cmocka_unit_test(a_tour_comes_home_and_a_histogram_stands_still),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
