#include "base/affine.h"
#include "base/color.h"
#include "base/order_statistic.h"
#include "base/random.h"
#include "base/text.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

#define assert_close(a, b, tolerance) assert_true(vec_distance(a, b) <= (tolerance))

static Vec3 random_vector(Random *random) {
    Vec3 v;
    for (int i = 0; i < 3; i++)
        v.at[i] = 2 * random_unit(random) - 1;
    return v;
}

/* A stretch between two rotations has that stretch's singular values. */
static Affine random_map(Random *random, Vec3 stretches) {
    Affine map = affine_scaling(stretches);
    for (int i = 0; i < 2; i++) {
        Vec3 axis = vec_unit(random_vector(random));
        Affine turn = affine_rotation(axis, 360 * random_unit(random));
        map = i ? affine_compose(&map, &turn) : affine_compose(&turn, &map);
    }
    map.shift = random_vector(random);
    return map;
}

static void test_degrees(void **state) {
    (void)state;
    for (int angle = -800; angle <= 800; angle++)
        assert_close(vec(cos_degrees(angle), sin_degrees(angle), 0),
                     vec(cos(radians(angle)), sin(radians(angle)), 0), 1e-14);
    assert_true(sin_degrees(180) == 0 && cos_degrees(-270) == 0 && cos_degrees(120) == -0.5);
}

static void test_rotations_are_counter_clockwise(void **state) {
    (void)state;
    const Vec3 axes[] = {vec(1, 0, 0), vec(0, 1, 0), vec(0, 0, 1)};
    Affine cycle = affine_rotation(vec_unit(vec(1, 1, 1)), 120);
    for (int i = 0; i < 3; i++) {
        Affine quarter = affine_rotation(axes[i], 90);
        assert_close(affine_apply(&quarter, axes[i]), axes[i], 0);
        assert_close(affine_apply(&quarter, axes[(i + 1) % 3]), axes[(i + 2) % 3], 0);
        assert_close(affine_apply(&cycle, axes[i]), axes[(i + 1) % 3], 1e-15);
    }
}

static void test_composition_applies_inner_first(void **state) {
    (void)state;
    Affine scale = affine_scaling(vec(2, 3, 4)), move = affine_translation(vec(1, 1, 1));
    Affine both = affine_compose(&scale, &move);
    assert_close(affine_apply(&both, vec(1, 0, 0)), vec(4, 3, 4), 0);
}

static void test_inverses_and_fixed_points(void **state) {
    (void)state;
    Random random = {1};
    Affine inverse;
    Vec3 point;
    for (int i = 0; i < 200; i++) {
        Affine map = random_map(&random, vec(0.9, -0.5, 0.1));
        Vec3 p = random_vector(&random);
        assert_true(fabs(affine_determinant(&map, 3) + 0.045) < 1e-14);
        assert_true(affine_invert(&map, 3, &inverse));
        assert_close(affine_apply(&inverse, affine_apply(&map, p)), p, 1e-13);
        assert_true(affine_fixed_point(&map, &point));
        assert_close(affine_apply(&map, point), point, 1e-13);
        map = random_map(&random, vec(0.9, 0.5, 0));
        assert_false(affine_invert(&map, 3, &inverse));
    }
    Affine plane = {.row = {vec(0, 2, 0), vec(4, 0, 0)}, .shift = vec(1, 1, 0)};
    assert_true(affine_invert(&plane, 2, &inverse));
    assert_close(affine_apply(&inverse, vec(5, 5, 0)), vec(1, 2, 0), 0);
    Affine move = affine_translation(vec(1, 0, 0));
    assert_false(affine_fixed_point(&move, &point));
}

static void test_singular_values(void **state) {
    (void)state;
    Random random = {2};
    for (int i = 0; i < 200; i++) {
        Affine map = random_map(&random, vec(1e-9, -2, 0.5));
        assert_close(affine_singular_values(&map), vec(2, 0.5, 1e-9), 1e-14);
        assert_false(affine_is_similarity(&map, 3));
        map = random_map(&random, vec(0.3, 0.3, -0.3));
        assert_true(affine_is_similarity(&map, 3));
    }
    Affine shear = {.row = {vec(1, 1, 0), vec(0, 1, 0)}};
    assert_close(affine_singular_values(&shear), vec((sqrt(5) + 1) / 2, (sqrt(5) - 1) / 2, 0),
                 1e-15);
}

static void test_colors(void **state) {
    (void)state;
    assert_close(color_from_srgb(vec(0.02, 0.5, 1)), vec(0.001548, 0.214041, 1), 1e-6);
    assert_close(color_to_oklab(vec(1, 1, 1)), vec(1, 0, 0), 1e-6);
    assert_close(color_to_oklab(vec(1, 0, 0)), vec(0.627955, 0.224863, 0.125846), 1e-5);
    Random random = {3};
    for (int i = 0; i < 200; i++) {
        Vec3 color = vec_abs(random_vector(&random));
        assert_close(color_from_oklab(color_to_oklab(color)), color, 1e-6);
        assert_close(color_from_srgb(color_to_srgb(color)), color, 1e-7);
    }
    Vec3 color;
    char text[8];
    assert_true(color_parse("#7C4", 4, &color));
    color_format(color, text);
    assert_string_equal(text, "#77cc44");
    assert_true(color_parse("#01fe80", 7, &color));
    color_format(color, text);
    assert_string_equal(text, "#01fe80");
    assert_false(color_parse("#12g", 4, &color) || color_parse("#1234", 5, &color));
}

static void test_text(void **state) {
    (void)state;
    Text text = {0};
    assert_string_equal(text_string(&text), "");
    const double numbers[] = {0.1, -0.0, 0.1 + 0.2, -1e300};
    for (int i = 0; i < 4; i++) {
        text_add_number(&text, numbers[i]);
        text_add(&text, " ", 1);
    }
    assert_string_equal(text_string(&text), "0.1 0 0.30000000000000004 -1e+300 ");
    text_free(&text);
    for (int i = 0; i < 1000; i++)
        text_printf(&text, "%03d", i);
    assert_int_equal(text.length, 3000);
    assert_true(text_ends_with(text_string(&text), "998999"));
    text_free(&text);
    assert_true(text_ends_with("FERN.IFS", ".ifs"));
    assert_false(text_ends_with("fs", ".ifs"));
}

static void test_suggestions(void **state) {
    (void)state;
    const char *const cases[][2] = {
        {"mpa", "; did you mean 'map'?"}, {"LANGAGE", "; did you mean 'language'?"}, {"zebra", ""}};
    for (int i = 0; i < 3; i++) {
        Suggestion suggestion = {.word = cases[i][0]};
        suggestion_offer(&suggestion, "luggage");
        suggestion_offer(&suggestion, "language");
        suggestion_offer(&suggestion, "map");
        assert_string_equal(suggestion_hint(&suggestion), cases[i][1]);
    }
}

/* The answer is checked by counting the values on either side of it. */
static void test_order_statistics(void **state) {
    (void)state;
    Random random = {1};
    for (int count = 1; count <= 40; count++) {
        for (int index = 0; index < count; index++) {
            double values[40], given[40];
            int distinct = 1 + random_below(&random, 2 * count);
            for (int i = 0; i < count; i++)
                values[i] = given[i] = random_below(&random, distinct);
            double found = order_statistic(values, count, index), change = 0;
            int below = 0, above = 0;
            for (int i = 0; i < count; i++) {
                below += given[i] < found;
                above += given[i] > found;
                change += values[i] - given[i];
            }
            assert_true(below <= index && above < count - index && change == 0);
        }
    }
    double strays[] = {NAN, 2, INFINITY, NAN, 2}, found = order_statistic(strays, 5, 2);
    assert_true(isnan(found) || found >= 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_degrees),
        cmocka_unit_test(test_rotations_are_counter_clockwise),
        cmocka_unit_test(test_composition_applies_inner_first),
        cmocka_unit_test(test_inverses_and_fixed_points),
        cmocka_unit_test(test_singular_values),
        cmocka_unit_test(test_colors),
        cmocka_unit_test(test_text),
        cmocka_unit_test(test_suggestions),
        cmocka_unit_test(test_order_statistics),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
