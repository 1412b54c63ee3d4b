/* Distances, separation, box counts and collages, against closed forms and brute force. */
#include "analysis/box_count.h"
#include "analysis/collage.h"
#include "analysis/separation.h"
#include "kinds/affine/model.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define SEGMENT "map a = s(0.5)\nmap b = s(0.5) t(0.5, 0)\n"
#define CARPET                                                                                     \
    "map a = s(1/3)\nmap b = a t(1/3, 0)\nmap c = a t(2/3, 0)\nmap d = a t(0, 1/3)\n"              \
    "map e = a t(2/3, 1/3)\nmap f = a t(0, 2/3)\nmap g = a t(1/3, 2/3)\nmap h = a t(2/3, 2/3)\n"
#define SQUARE SEGMENT "map c = a t(0, 0.5)\nmap d = b t(0, 0.5)\n"

static BoundedSet bounded_set_open(AnalysedModel *analysed, const char *model) {
    analysed_open(analysed, model);
    return (BoundedSet){analysed->attractor.graph, analysed->attractor.bounds};
}

static void assert_brackets(Interval bracket, double value, double width) {
    if (!(bracket.low <= value && value <= bracket.high && bracket.high - bracket.low <= width))
        fail_msg("%.12g is not in %.12g to %.12g, or that is wider than %g", value, bracket.low,
                 bracket.high, width);
}

static void test_distances_in_closed_form(void **state) {
    (void)state;
    const struct {
        const char *a, *b;
        double there, back;
    } cases[] = {
        {"cantor", SEGMENT, 0, 1.0 / 6},
        {CARPET, SQUARE, 0, 1.0 / 6},
        {SQUARE, SEGMENT, 1, 0},
        {"koch", "cantor", 1.0 / 3, 0},
        {"map a = s(0.5) t(1.5, 2)", SEGMENT, sqrt(20), 5},
        {SEGMENT, "map a = s(0.5) t(0, 0.001)\nmap b = a t(0.5, 0)", 0.002, 0.002},
        {"menger", "map a = s(0.5, 0.5, 0.5) t(0.25, 0.25, 0.25)", sqrt(3) / 2, sqrt(2) / 6},
        {"fern", "fern", 0, 0},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        AnalysedModel a, b;
        Hausdorff found = hausdorff_find(bounded_set_open(&a, cases[i].a),
                                         bounded_set_open(&b, cases[i].b), 1e-6);
        assert_brackets(found.a_to_b, cases[i].there, cases[i].there > 0 ? 1e-4 : 1e-2);
        assert_brackets(found.b_to_a, cases[i].back, cases[i].back > 0 ? 1e-4 : 1e-2);
        assert_brackets(found.distance, double_max(cases[i].there, cases[i].back), 1e-4);
        analysed_close(&a);
        analysed_close(&b);
    }
}

enum { DEPTH = 7, WORDS = 2187 };

/* The images of the origin under all words of one length. With ratios up to 0.4 and shifts up to
 * sqrt 2, they are within 2.4 x 0.4^DEPTH of the set. */
static void points_list(const Graph *graph, Vec3 *points) {
    for (int word = 0; word < WORDS; word++) {
        points[word] = vec(0, 0, 0);
        for (int i = 0, rest = word; i < DEPTH; i++, rest /= 3)
            points[word] = affine_apply(&graph->maps[rest % 3].transform, points[word]);
    }
}

static void test_random_distances(void **state) {
    (void)state;
    static Vec3 points[2][WORDS];
    Random random = {5};
    for (int round = 0; round < 8; round++) {
        AnalysedModel analysed[2];
        BoundedSet sets[2];
        for (int side = 0; side < 2; side++) {
            Text text = {0};
            for (int m = 0; m < 3; m++) {
                double u[4];
                for (int i = 0; i < COUNT_OF(u); i++)
                    u[i] = random_unit(&random);
                text_printf(&text, "map m%d = s(0.4, %f) r(%f) t(%f, %f)\n", m, 0.8 * u[0] - 0.4,
                            360 * u[1], u[2], u[3]);
            }
            sets[side] = bounded_set_open(&analysed[side], text.bytes);
            points_list(sets[side].graph, points[side]);
            text_free(&text);
        }
        double farthest = 0;
        for (int i = 0; i < WORDS; i++) {
            double nearest = INFINITY;
            for (int j = 0; j < WORDS; j++)
                nearest = double_min(vec_distance(points[0][i], points[1][j]), nearest);
            farthest = double_max(nearest, farthest);
        }
        Interval found = hausdorff_find(sets[0], sets[1], 1e-6).a_to_b;
        assert_true(interval_error(found) < 1e-5);
        assert_true(fabs(interval_middle(found) - farthest) < 4.8 * pow(0.4, DEPTH));
        analysed_close(&analysed[0]);
        analysed_close(&analysed[1]);
    }
}

static void test_separation(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"cantor", "disconnected"},
        {"map a = s(0.49999)\nmap b = a t(0.5, 0)", "disconnected"},
        {"map a = s(0.4, 0.2) r(20)\nmap b = s(0.3, 0) t(1, 0)", "disconnected"},
        {"sierpinski", "touching"},
        {"koch", "touching"},
        {CARPET, "touching"},
        {"menger", "touching"},
        {"dragon", "touching"},
        {"tree", "touching"},
        {"map a = s(0.50001)\nmap b = a t(0.5, 0)", "overlapping"},
        {"collage-leaf", "overlapping"},
        /* a(c(x)) = b(a(x)), though the dimension is only 1. */
        {"map a = s(1/3)\nmap b = a t(1, 0)\nmap c = a t(3, 0)", "overlapping"},
        /* Shifts with an irrational quotient: the neighbour maps never repeat. */
        {"map a = s(1/3)\nmap b = a t(1, 0)\nmap c = a t(pi, 0)", "undecided"},
        /* These touch at a point, but rounding must not be taken for a gap. */
        {"map a = s(0.3)\nmap b = s(0.7) t(0.3, 0)", "undecided"},
        /* One segment twice, cut up by maps that never agree. */
        {SEGMENT "map c = s(-0.5) t(0.5, 0)\nmap d = s(-0.5, 0.5) t(1, 0)\n"
                 "set A = A (a|b)\nset B = B (c|d)",
         "undecided"},
        {"map a = s(1.2) weight 0.3\nmap b = s(0.5) t(1, 0) weight 0.7", "undecided"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        AnalysedModel analysed;
        bounded_set_open(&analysed, cases[i][0]);
        Separation found = separation_find(&analysed.attractor, SEPARATION_WHOLE, 400000);
        if (strcmp(separation_name(found.kind), cases[i][1]) != 0)
            fail_msg("%s (%s), not %s:\n%s", separation_name(found.kind), found.reason, cases[i][1],
                     cases[i][0]);
        analysed_close(&analysed);
    }
}

static void test_box_counts(void **state) {
    (void)state;
    const struct {
        const char *model;
        double dimension, tolerance;
    } cases[] = {
        {SEGMENT, 1, 1e-9},
        {SQUARE, 2, 1e-9},
        {"cantor", log(2) / log(3), 0.03},
        {"koch", log(4) / log(3), 0.03},
        {"sierpinski", log2(3), 0.03},
        {CARPET, log(8) / log(3), 0.05},
        {"menger", log(20) / log(3), 0.1},
        /* A segment, though the dimension of its graph is 3.1. */
        {"map a = s(0.8)\nmap b = a t(0.2, 0)", 1, 0.03},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        AnalysedModel analysed;
        bounded_set_open(&analysed, cases[i].model);
        BoxFit fit;
        assert_true(box_count_fit(&analysed.attractor, &fit));
        if (!(fabs(fit.slope - cases[i].dimension) <= cases[i].tolerance && fit.r_squared > 0.98))
            fail_msg("slope %g, r^2 %g in\n%s", fit.slope, fit.r_squared, cases[i].model);
        analysed_close(&analysed);
    }
}

static void test_box_counts_of_overlaps(void **state) {
    (void)state;
    Text text = {0};
    for (int m = 0; m < 64; m++)
        text_printf(&text, "map m%d = s(0.4) t(%d * 0.6 / 63, 0)\n", m, m);
    AnalysedModel analysed;
    BoxFit fit;
    bounded_set_open(&analysed, text.bytes);
    assert_true(box_count_fit(&analysed.attractor, &fit));
    assert_true(fabs(fit.slope - 1) < 0.03);
    analysed_close(&analysed);
    text_free(&text);
    bounded_set_open(&analysed, "map a = s(0.999)\nmap b = a t(0.001, 0)");
    assert_false(box_count_fit(&analysed.attractor, &fit));
    analysed_close(&analysed);
}

/* The copies of the unit square under the carpet's maps leave out its middle ninth. */
static void test_the_collage_of_a_square(void **state) {
    (void)state;
    uint8_t cover[25];
    memset(cover, 255, sizeof cover);
    AnalysedModel analysed;
    bounded_set_open(&analysed, CARPET);
    Target target = target_fit((Mask){5, 5, cover}, &analysed.attractor);
    Collage collage;
    Error error;
    assert_true(collage_measure(&collage, &analysed.attractor, &target, &error));
    assert_brackets(collage.collage, 1.0 / 6, 1e-3);
    assert_brackets(collage.to_attractor, 1.0 / 6, 1e-3);
    assert_true(fabs(collage.bound - 0.25) < 1e-3);
    analysed_close(&analysed);
}

static void test_the_collage_theorem(void **state) {
    (void)state;
    static const char *const models[] = {"collage-leaf", "fern", "dragon", "koch", "sierpinski"};
    Random random = {7};
    for (int i = 0; i < COUNT_OF(models); i++) {
        uint8_t cover[9 * 7];
        for (int j = 0; j < COUNT_OF(cover); j++)
            cover[j] = random_unit(&random) < 0.4 ? 255 : 0;
        AnalysedModel analysed;
        bounded_set_open(&analysed, models[i]);
        Target target = target_fit((Mask){9, 7, cover}, &analysed.attractor);
        Collage collage;
        Error error;
        assert_true(collage_measure(&collage, &analysed.attractor, &target, &error));
        assert_true(collage.to_attractor.high <= collage.bound);
        /* The triangle inequality bounds it from below as well. */
        assert_true(collage.to_attractor.high >= collage.collage.low / (1 + collage.contraction));
        analysed_close(&analysed);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_distances_in_closed_form),
        cmocka_unit_test(test_random_distances),
        cmocka_unit_test(test_separation),
        cmocka_unit_test(test_box_counts),
        cmocka_unit_test(test_box_counts_of_overlaps),
        cmocka_unit_test(test_the_collage_of_a_square),
        cmocka_unit_test(test_the_collage_theorem),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
