#include "gpu/depths.h"
#include "gpu/escapes.h"
#include "render/renderer.h"
#include "support/parsing.h"
#include "support/words.h"

#include <stdio.h>

static const char heavy[] =
    "map a = s(0.9) t(1, 0)\nmap b = s(0.9) r(10) t(0.7, 0.7)\nmap c = s(0.9) t(0, 1)\n"
    "map d = s(0.9) r(-20) t(-0.7, 0.7)\nmap e = s(0.9) t(-1, 0)\nmap f = s(0.9) r(5) t(-0.7, "
    "-0.7)\n"
    "map g = s(0.9) t(0, -1)\nmap h = s(0.9) t(0.7, -0.7)\n";

static void assert_same_set(const char *model, const char *options) {
    TestImage escape = render_values(model, "--method escape %s", options);
    TestImage chaos = render_values(model, "--spp 400 %s", options);
    for (int i = 0; i < escape.width * escape.height; i++)
        escape.values[i] = escape.values[i] < 0 ? 1.0f : 0.0f;
    assert_same_support(&escape, &chaos, 3, model);
    test_image_free(&escape);
    test_image_free(&chaos);
}

static void what_never_escapes_is_the_chaos_games_set(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 24; seed++) {
        Words words;
        (seed % 2 ? words_random_automaton : words_random_expression)(&words, seed);
        Text model = {0};
        text_printf(&model, "%s%s", TREE_MAPS, words.text);
        assert_same_set(text_string(&model), "--center 0,0.9 --width 2.2");
        text_free(&model);
    }
}

static void flat_maps_condensation_and_overlap_are_no_exception(void **state) {
    (void)state;
    assert_same_set(
        "map a = m(0, 0, 0, 0.16, 0, 0)\nmap b = m(0.85, 0.04, -0.04, 0.85, 0, 1.6)\n"
        "map c = m(0.2, -0.26, 0.23, 0.22, 0, 1.6)\nmap d = m(-0.15, 0.28, 0.26, 0.24, 0, 0.44)",
        "--size 200x200");
    assert_same_set(
        TREE_MAPS
        "set T = segment(0,0, 0,1) | polygon(0,0, 0.3,0, 0,0.2) | point(-0.5, 0.2) | T (c|d)",
        "");
    assert_same_set("two-sequences", "");
    assert_same_set("tree-unrestricted", "");
    assert_same_set(
        "map a = s(0.5, 1/3)\nmap b = s(0.5, 1/3) t(0.5, 1/3)\nmap c = s(0.5, 1/3) t(0, 2/3)", "");
}

static void it_zooms_as_deep_as_the_chaos_game(void **state) {
    (void)state;
    assert_same_set("alternating-fern", "--center 0,0.999999999 --width 3e-9");
    assert_same_set("fern", "--center 0,0.8 --width 1e-8");
    Text options = {0};
    text_printf(&options, "--center 0.5,0.866 --width 2 --address \"a");
    for (int i = 0; i < 300; i++)
        text_printf(&options, " c");
    text_printf(&options, "\"");
    assert_same_set("sierpinski", text_string(&options));
    text_free(&options);
}

static void assert_reference_times(const char *model, const char *view) {
    char options[200];
    snprintf(options, sizeof options, "--method escape --channel value %s", view);
    TestScene setup;
    test_scene_open(&setup, model, options);
    float *expected = escapes_compute(&setup, 1);
    TestImage image = render_values(model, "%s", options);
    int wrong = 0, count = image.width * image.height;
    for (int i = 0; i < count; i++)
        wrong += !(fabsf(image.values[i] - expected[i]) < 0.01f);
    /* A point may fall on the other side of a bound in floats. */
    assert_at_most(wrong, count / 2000.0, view);
    assert_true(test_image_lit(&image) > count / 5 && test_image_lit(&image) < count);
    free(expected);
    test_image_free(&image);
    test_scene_close(&setup);
}

static void times_are_the_references(void **state) {
    (void)state;
    assert_reference_times("dragon", "--width 4");
    assert_reference_times("alternating-fern", "--size 150x131");
    assert_reference_times("alternating-fern", "--center 0,0.999999 --width 3e-6");
    assert_reference_times(TREE_MAPS "set T = segment(0,0, 0,1) | T (c|d)", "--roll 20");
    assert_reference_times("tetrahedron", "--fov 38");
    /* A shear too slight to see selects the shaders for maps that are not similarities. */
    assert_reference_times("koch", "--warp 1,1e-7,0,0,1,0,0,0,1");
    assert_reference_times("octahedron", "--warp 1,1e-7,0,0,1,0,0,0,1");
}

static void an_address_adds_its_length_to_the_times(void **state) {
    (void)state;
    TestImage named =
        render_values("sierpinski", "--method escape --address \"b a a\" --center 0,0.5 --width 6");
    TestImage zoomed =
        render_values("sierpinski", "--method escape --center 0.5,0.0625 --width 0.75");
    int wrong = 0;
    for (int i = 0; i < named.width * named.height; i++)
        wrong += !(fabsf(named.values[i] - zoomed.values[i]) < 0.01f);
    assert_at_most(wrong, 8, "pixels that differ");
    test_image_free(&named);
    test_image_free(&zoomed);
}

/* Finds band edges in a whole view, and closes in on each: a jump would keep its height. */
static void times_do_not_jump_at_band_edges(void **state) {
    (void)state;
    const char *const models[] = {"sierpinski", "koch", "dragon", "tree"};
    for (int m = 0; m < COUNT_OF(models); m++) {
        TestImage whole = render_values(models[m], "--method escape --center 0.3,0.4 --width 3.2");
        int edges = 0, tried = 0;
        for (int i = 0; i < 128 * 127; i++) {
            float a = whole.values[i], b = whole.values[i + 128];
            if (a <= 0 || b <= 0 || a > 3.5f || floorf(a) == floorf(b) || edges++ % 60)
                continue;
            int row = i / 128;
            TestImage close = render_values(
                models[m], "--method escape --size 1x400 --center %.17g,%.17g --width %g",
                0.3 + (i % 128 - 63.5) / 40, 0.4 + (row - 63.0) / 40, 1 / 40.0 / 200);
            for (int y = 1; y < 400; y++)
                if (close.values[y] > 0 && close.values[y] < 4.5f)
                    assert_at_most(fabsf(close.values[y] - close.values[y - 1]), 0.05, models[m]);
            tried += floorf(close.values[0]) != floorf(close.values[399]);
            test_image_free(&close);
        }
        assert_true(tried >= 2);
        test_image_free(&whole);
    }
}

static void the_distance_estimate_is_within_a_factor(void **state) {
    (void)state;
    TestImage image =
        render_values("show segment(-1, 0, 1, 0)", "--method escape --channel distance --width 1");
    for (int y = 66; y < 128; y++)
        assert_at_most(fabs(log(image.values[128 * y + 37] / ((y + 0.5 - 64) / 128))), log(2),
                       "factor");
    test_image_free(&image);
}

static bool render_warns(const char *model, const char *options) {
    TestScene setup;
    test_scene_open(&setup, model, options);
    Renderer renderer;
    renderer_open(&renderer, test_gpu(), &setup.scene);
    renderer_begin(&renderer, &(RenderRequest){setup.view, PURPOSE_VALUES});
    renderer_add(&renderer, 1);
    Text warnings = {0};
    renderer_warnings(&renderer, &warnings);
    bool warned = warnings.length > 0;
    text_free(&warnings);
    renderer_close(&renderer);
    test_scene_close(&setup);
    return warned;
}

static void heavy_overlap_finishes_and_says_what_it_left_out(void **state) {
    (void)state;
    assert_true(render_warns(heavy, "--method escape --size 48x48"));
    assert_false(render_warns("alternating-fern", "--method escape"));
    assert_false(render_warns("menger", "--method escape --channel depth"));
    /* The chaos game hardly reaches the rim of such a set, so only one direction can be compared.
     */
    TestImage escape = render_values(heavy, "--method escape --size 48x48"),
              chaos = render_values(heavy, "--size 48x48");
    for (int i = 0; i < 48 * 48; i++)
        escape.values[i] = escape.values[i] < 0 ? 1.0f : 0.0f;
    assert_at_most(test_image_stray(&chaos, &escape), 3, "chaos outside the set");
    assert_true(test_image_lit(&escape) < 0.8 * 48 * 48);
    test_image_free(&escape);
    test_image_free(&chaos);
}

static void rays_find_the_ray_casters_depth(void **state) {
    (void)state;
    SpongeCamera camera = {vec(0.45, 0.46, 0.9), vec(0.55, 0.52, 0.5), 70, 160, 120};
    TestImage drawn = sponge_render(&camera, "--method escape"),
              cast = sponge_reference(&camera, 3);
    print_message("%.2f%% of the pixels differ\n", 100 * depths_mismatch(&drawn, &cast));
    assert_at_most(depths_mismatch(&drawn, &cast), 0.05, "pixels with the wrong depth");
    test_image_free(&drawn);
    test_image_free(&cast);
}

static void rays_find_the_chaos_games_depth(void **state) {
    (void)state;
    static const char flattened[] =
        "map a = s(0, 0.5, 0)\nmap b = s(0.6) ry(70) rz(30) t(0, 1, 0)\n"
        "map c = s(0.6, 0.6, 0) rx(40) t(0, 1, 0)";
    const char *const models[] = {"citadel", "tree-3d", "fern-3d", "romanesco", flattened};
    for (int m = 0; m < COUNT_OF(models); m++) {
        TestImage rays = render_values(models[m], "--method escape --channel depth");
        TestImage chaos = render_values(models[m], "--channel depth --spp 300");
        assert_same_support(&rays, &chaos, 1.5, models[m]);
        int both = 0, wrong = 0;
        for (int i = 0; i < 128 * 128; i++) {
            both += rays.values[i] > 0 && chaos.values[i] > 0;
            wrong += rays.values[i] > 0 && chaos.values[i] > 0 &&
                     fabsf(rays.values[i] / chaos.values[i] - 1) > 0.05f;
        }
        assert_at_most(wrong, 0.05 * both, models[m]);
        test_image_free(&rays);
        test_image_free(&chaos);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_never_escapes_is_the_chaos_games_set),
        cmocka_unit_test(flat_maps_condensation_and_overlap_are_no_exception),
        cmocka_unit_test(it_zooms_as_deep_as_the_chaos_game),
        cmocka_unit_test(times_are_the_references),
        cmocka_unit_test(an_address_adds_its_length_to_the_times),
        cmocka_unit_test(times_do_not_jump_at_band_edges),
        cmocka_unit_test(the_distance_estimate_is_within_a_factor),
        cmocka_unit_test(heavy_overlap_finishes_and_says_what_it_left_out),
        cmocka_unit_test(rays_find_the_ray_casters_depth),
        cmocka_unit_test(rays_find_the_chaos_games_depth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
