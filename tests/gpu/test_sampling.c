/* Weighted walkers against plain ones, and what a sample is worth where pieces overlap. */
#include "gpu/render.h"
#include "kinds/formula/kind.h"
#include "kinds/formula/tables.h"
#include "support/parsing.h"

#include <stdio.h>

#define FLAME_LOOK "tone flame\nestimator-radius 0\ngamma 2.5\npalette ember\n"
#define SPIRAL                                                                                     \
    "map a = s(0.7) r(25) t(0.3, 0) sinusoidal(1) color 0 weight 3\n"                              \
    "map b = t(0.4, 0.2) spherical(0.3) color 1 weight 2\n"                                        \
    "map c = s(0.4) t(-0.7, 0.4) color 0.5 weight 0.2\n"

static const char *const systems[] = {
    SPIRAL, SPIRAL "language (a | b c | c a a)*\n", SPIRAL "language (a | b)* (b | c)*\n",
    SPIRAL "final = t(0.2, 0) julian(1, power = 3)\n",
    /* One move is too likely for resampling, and walkers mix slowly. */
    "map a = s(0.97) r(20) linear(1) color 0 weight 30\n"
    "map b = t(0.5, 0) spherical(0.4) color 1 weight 1\n",
    "map a = s(0.6) ry(40) t(0.4, 0, 0) spherical3D(0.3) color 0\n"
    "map b = s(0.6) rx(70) t(0, 0.5, 0.2) color 1\nstyle glow\ncamera eye 1, 1, 3\n"};

/* Of the mean levels in squares of 8 pixels: the mean difference, over the mean. */
static double block_gap(const TestImage *a, const TestImage *b) {
    double gap = 0, total = 0;
    for (int block = 0; block < a->width * a->height / 64; block++) {
        int x = block % (a->width / 8) * 8, y = block / (a->width / 8) * 8;
        for (int channel = 0; channel < 3; channel++) {
            double difference = 0;
            for (int i = 0; i < 64; i++) {
                int at = 4 * ((y + i / 8) * a->width + x + i % 8) + channel;
                difference += a->pixels[at] - b->pixels[at];
                total += b->pixels[at];
            }
            gap += fabs(difference);
        }
    }
    assert_true(total > 0);
    return gap / total;
}

static void test_weights_leave_no_bias(void **state) {
    (void)state;
    static const char *const options = "--size 64x64 --spp 1500 --width 2.5";
    for (int i = 0; i < COUNT_OF(systems); i++) {
        char text[512];
        snprintf(text, sizeof text, FLAME_LOOK "%s", systems[i]);
        TestImage plain = render_picture(text, "%s --sampling plain", options);
        TestImage weighted = render_picture(text, "%s --sampling weighted", options);
        assert_at_most(block_gap(&weighted, &plain), 0.02, systems[i]);
        assert_true(test_image_rms(&weighted, &plain) > 0);
        test_image_free(&plain);
        test_image_free(&weighted);
    }
}

static void test_weights_keep_the_measure(void **state) {
    (void)state;
    static const char *const options = "--size 64x64 --spp 1500 --center 0.3,0.2 --width 0.5";
    TestImage plain = render_values(SPIRAL, "%s --sampling plain", options);
    TestImage weighted = render_values(SPIRAL, "%s --sampling weighted", options);
    assert_at_most(test_image_difference(&plain, &weighted, 8), 0.01, "the shape");
    assert_within(test_image_sum(&weighted) / test_image_sum(&plain), 1, 0.02, "the mass in view");
    test_image_free(&plain);
    test_image_free(&weighted);
}

/* Walkers creep to the right for ever, so the picture shows how many steps they had taken. */
static void test_weights_keep_the_age_of_walkers(void **state) {
    (void)state;
    static const char *const drift = "map a = t(0.02, 0) linear(1) + blur(0.01)\n"
                                     "map b = s(1, 0.5) linear(1) + blur(0.01)\n";
    static const char *const options = "--size 64x16 --spp 1500 --center 2,0 --width 8";
    TestImage plain = render_values(drift, "%s --sampling plain", options);
    TestImage weighted = render_values(drift, "%s --sampling weighted", options);
    assert_at_most(test_image_difference(&plain, &weighted, 8), 0.02, "the shape");
    test_image_free(&plain);
    test_image_free(&weighted);
}

/* Each of six branchings needs half as many walkers as the next, so all take under twice the last.
 */
static void test_branchings_share_walkers(void **state) {
    (void)state;
    TestScene setup;
    test_scene_open(&setup,
                    SPIRAL "map d = s(0.5) r(40) t(1, 0)\nmap e = s(0.5) r(-40) t(0, 1)\n"
                           "language (a | b)* (d | e){6}\n",
                    "");
    WalkerTables tables = {0};
    walker_tables_fill(&tables, &setup.scene, 4096, false);
    assert_within(tables.yield, 0.5, 0.05, "the part of the lanes that plot");
    assert_within(resampling_cost(&setup.scene), 3.5, 0.1, "the cost of resampling");
    ARRAY_FREE(tables.texels);
    test_scene_close(&setup);
}

/* The noise of weighted walkers, over that of plain ones. */
static double noise_ratio(const char *model, const char *options) {
    double noises[2];
    for (int weighted = 0; weighted < 2; weighted++) {
        TestImage images[2];
        for (int i = 0; i < 2; i++)
            images[i] = render_picture(model, "--spp 400 %s --sampling %s --seed %d", options,
                                       weighted ? "weighted" : "plain", i + 1);
        noises[weighted] = test_image_rms(&images[0], &images[1]);
        test_image_free(&images[0]);
        test_image_free(&images[1]);
    }
    return noises[1] / noises[0];
}

static void test_weights_smooth_a_faint_part(void **state) {
    (void)state;
    assert_at_most(noise_ratio(FLAME_LOOK SPIRAL, "--center -0.6,0.45 --width 0.3"), 0.7, "noise");
}

/* Walkers go round a cycle, and seldom leave it. Resampling would fill the pools with copies. */
static void test_weights_do_no_harm_without_choices(void **state) {
    (void)state;
    static const char *const cycle =
        FLAME_LOOK "map a = r(10) t(0.01, 0) linear(1)\nmap b = r(-3) swirl(1)\n"
                   "map c = r(7) linear(1)\nmap d = blur(1)\n"
                   "automaton {\np -> q : a 1\nq -> r : b 1\nr -> p : c 0.98 d 0.02\n}\n";
    assert_at_most(noise_ratio(cycle, "--center 0,0 --width 2.5"), 1.5, "a cycle");
    /* Its steps are random, but all lead to nearly one place. */
    assert_at_most(noise_ratio("formula-thomas", ""), 1.5, "a flow");
}

/* Two maps are the same, and two more have one image. With pictures that sum to 1, independent
 * samples differ by a sum of squares of 2 / N. */
static void test_overlapping_pieces_beat_independent_samples(void **state) {
    (void)state;
    static const char *const overlap =
        "map a = s(-0.25, 0.75) t(4.5, -0.25)\nmap b = s(0.25, -0.75) t(-4.5, 10.25)\n"
        "map c = s(0.75, 0.25) t(-1.5, -0.75)\nmap d = s(0.5) t(0, 2.5)\nmap e = a\n"
        "map f = s(-0.5, 0.5) t(0, 2.5)\nmap g = s(-0.75, -0.25) t(1.5, 10.75)\n"
        "map h = s(-0.75, -0.25) t(-1.5, 1.75)\n";
    TestImage a = render_values(overlap, "--size 512x512 --spp 128 --seed 1");
    TestImage b = render_values(overlap, "--size 512x512 --spp 128 --seed 2");
    double squares = 0, sums[2] = {test_image_sum(&a), test_image_sum(&b)};
    for (int i = 0; i < a.width * a.height; i++)
        squares += pow(a.values[i] / sums[0] - b.values[i] / sums[1], 2);
    assert_at_most(squares * a.samples / 2, 1, "squared error, beside independent samples");
    test_image_free(&a);
    test_image_free(&b);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_weights_leave_no_bias),
        cmocka_unit_test(test_weights_keep_the_measure),
        cmocka_unit_test(test_weights_keep_the_age_of_walkers),
        cmocka_unit_test(test_branchings_share_walkers),
        cmocka_unit_test(test_weights_smooth_a_faint_part),
        cmocka_unit_test(test_weights_do_no_harm_without_choices),
        cmocka_unit_test(test_overlapping_pieces_beat_independent_samples),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
