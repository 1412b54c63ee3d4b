/* The linear channel is the invariant measure. */
#include "gpu/render.h"
#include "kinds/affine/model.h"
#include "support/parsing.h"

#define UNIT_SQUARE "--center 0.5,0.5 --width 1"

enum { GAME_STEPS = 1 << 23 };

static TestImage quadrants_draw(const double weights[4], const char *options) {
    Text text = {0};
    for (int m = 0; m < 4; m++)
        text_printf(&text, "map %c = s(0.5) t(%d / 2, %d / 2) weight %.12f\n", 'a' + m, m % 2,
                    m / 2, weights[m]);
    TestImage drawn = render_values(text.bytes, UNIT_SQUARE " %s", options);
    text_free(&text);
    return drawn;
}

/* The binary digits of a pixel's column and row give its address. */
static TestImage quadrants_expect(const TestImage *like, const double weights[4]) {
    TestImage exact = test_image_blank(like);
    for (int i = 0; i < exact.width * exact.height; i++) {
        double mass = 1;
        for (int bit = 1; bit < exact.width; bit *= 2)
            mass *= weights[!!(i % exact.width & bit) + 2 * !!(i / exact.width & bit)];
        exact.values[i] = (float)mass;
    }
    return exact;
}

static void test_weights_in_closed_form(void **state) {
    (void)state;
    static const double weights[4] = {0.1, 0.2, 0.3, 0.4};
    TestImage drawn = quadrants_draw(weights, "--spp 512"),
              exact = quadrants_expect(&drawn, weights);
    assert_at_most(test_image_difference(&drawn, &exact, 1), 0.004, "pixels");
    assert_at_most(test_image_difference(&drawn, &exact, 16), 1e-4, "blocks");
    test_image_free(&drawn);
    test_image_free(&exact);
}

/* Without bias, the mean of 64 poor renders is 8 times closer than one. */
static void test_no_bias(void **state) {
    (void)state;
    static const double weights[4] = {0.05, 0.15, 0.3, 0.5};
    TestImage first = quadrants_draw(weights, "--spp 2"), mean = test_image_blank(&first);
    TestImage exact = quadrants_expect(&first, weights);
    for (int seed = 1; seed <= 64; seed++) {
        Text options = {0};
        text_printf(&options, "--spp 2 --seed %d", seed);
        TestImage drawn = quadrants_draw(weights, options.bytes);
        for (int i = 0; i < mean.width * mean.height; i++)
            mean.values[i] += drawn.values[i];
        test_image_free(&drawn);
        text_free(&options);
    }
    assert_at_most(test_image_difference(&mean, &exact, 1),
                   test_image_difference(&first, &exact, 1) / 5, "the mean's error");
    test_image_free(&first);
    test_image_free(&mean);
    test_image_free(&exact);
}

static void test_tiny_weights_still_show(void **state) {
    (void)state;
    TestImage faint = quadrants_draw((double[]){0.5, 0.3, 0.2, 1e-6}, "--spp 256");
    double corner = 0;
    for (int y = 64; y < 128; y++)
        for (int x = 64; x < 128; x++)
            corner += faint.values[128 * y + x];
    assert_at_most(fabs(corner / test_image_sum(&faint) / 1e-6 - 1), 0.01,
                   "the faint quarter's mass");

    TestImage fainter = quadrants_draw((double[]){0.5, 0.3, 0.2, 1e-9}, "--spp 256");
    assert_int_equal(test_image_lit(&fainter), 128 * 128);
    test_image_free(&faint);
    test_image_free(&fainter);
}

/* Compares with the textbook chaos game. Row m of `transitions` is the distribution of the map that
 * follows map m. */
static void assert_game_agrees(const char *text, const double transitions[4][4],
                               const char *options, double limit) {
    TestScene setup;
    test_scene_open(&setup, text, "");
    TestImage drawn = render_values(text, "--spp 512 %s", options),
              played = test_image_blank(&drawn);
    Random random = {1};
    Vec3 point = {0};
    for (int step = -100, map = 0; step < GAME_STEPS; step++) {
        const double *row = transitions[map];
        double u = random_unit(&random);
        for (map = 0; map < 3 && u >= row[map]; map++)
            u -= row[map];
        point = affine_apply(&model_graph(&setup.model)->maps[map].transform, point);
        test_image_plot(&played, point, step >= 0);
    }
    assert_at_most(test_image_difference(&drawn, &played, 2), limit, text);
    test_image_free(&drawn);
    test_image_free(&played);
    test_scene_close(&setup);
}

#define EVERY_ROW(...)                                                                             \
    (const double[4][4]) {                                                                         \
        {__VA_ARGS__}, {__VA_ARGS__}, {__VA_ARGS__}, {                                             \
            __VA_ARGS__                                                                            \
        }                                                                                          \
    }

static void test_the_fern(void **state) {
    (void)state;
    assert_game_agrees("fern", EVERY_ROW(0.01, 0.85, 0.07, 0.07), "", 0.006);
}

static void test_a_markov_chain(void **state) {
    (void)state;
    /* Maps a and c lead to state p, and b and d to q. */
    static const double transitions[4][4] = {
        {0.6, 0.3, 0, 0.1}, {0.1, 0.2, 0.7, 0}, {0.6, 0.3, 0, 0.1}, {0.1, 0.2, 0.7, 0}};
    assert_game_agrees(TREE_MAPS "automaton { p -> p : a 0.6; p -> q : b 0.3 d 0.1\n"
                                 "q -> p : a 0.1 c 0.7; q -> q : b 0.2 }",
                       transitions, "", 0.004);
}

static void test_contraction_on_average(void **state) {
    (void)state;
    assert_game_agrees("map a = s(1.15) r(50) weight 0.4\nmap b = s(0.5) t(1, 0) weight 0.3\n"
                       "map c = s(0.4) r(90) t(0, 1) weight 0.3\nmap d = c weight 0",
                       EVERY_ROW(0.4, 0.3, 0.3, 0), "--center 0,0 --width 6", 0.012);
}

static void test_heavy_overlap(void **state) {
    (void)state;
    assert_game_agrees(
        "map a = s(0.9) r(10) weight 0.4\nmap b = s(0.9) t(1, 0) weight 0.3\n"
        "map c = s(0.9) r(-30) t(0, 1) weight 0.2\nmap d = s(0.9) t(1, 1) weight 0.1",
        EVERY_ROW(0.4, 0.3, 0.2, 0.1), "", 0.01);
}

/* Without weights, unequal tiles of a square still fill it evenly. */
static void test_unweighted_tilings_are_uniform(void **state) {
    (void)state;
    static const char *const tilings[] = {
        "map a = s(0.7, 0.2)\nmap b = s(0.3, 0.2) t(0.7, 0)\n"
        "map c = s(0.4, 0.8) t(0, 0.2)\nmap d = s(0.6, 0.8) t(0.4, 0.2)",
        "map a = s(0.5)\nmap b = a t(0.5, 0)\nmap c = a t(0, 0.5)\nmap d = a t(0.5, 0.5)\n"
        "language (. | a b | a a* | c c d)*",
    };
    for (int t = 0; t < COUNT_OF(tilings); t++) {
        TestImage drawn = render_values(tilings[t], UNIT_SQUARE " --spp 512");
        TestImage flat = test_image_blank(&drawn);
        for (int i = 0; i < flat.width * flat.height; i++)
            flat.values[i] = 1;
        assert_at_most(test_image_difference(&drawn, &flat, 4), 0.003, tilings[t]);
        test_image_free(&drawn);
        test_image_free(&flat);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_weights_in_closed_form),
        cmocka_unit_test(test_no_bias),
        cmocka_unit_test(test_tiny_weights_still_show),
        cmocka_unit_test(test_the_fern),
        cmocka_unit_test(test_a_markov_chain),
        cmocka_unit_test(test_contraction_on_average),
        cmocka_unit_test(test_heavy_overlap),
        cmocka_unit_test(test_unweighted_tilings_are_uniform),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
