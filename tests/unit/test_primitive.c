#include "base/random.h"
#include "kinds/affine/model.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* The halves must fill the primitive, so their fixed points average to its centroid. */
static void assert_primitive(const char *shape, int space, int halves, double content,
                             Vec3 centroid) {
    Text text = {0};
    text_printf(&text, "show %s color \"#f00\"", shape);
    Model model = model_from(text.bytes, NULL);
    const Graph *graph = model_graph(&model);
    assert_int_equal(graph->space, space);
    assert_int_equal(graph->state_count, 1);
    assert_true(graph->states[0].primitive);
    assert_int_equal(graph->edge_count, halves);
    assert_near(graph->states[0].content, content);
    Vec3 mean = {0}, fixed = {0};
    for (int i = 0; i < halves; i++) {
        const Map *map = &graph->maps[graph->edges[i].map];
        assert_true(!map->name && map->has_color);
        assert_point(affine_singular_values(&map->transform), 0.5, 0.5, space == 3 ? 0.5 : 0);
        assert_true(affine_fixed_point(&map->transform, &fixed));
        mean = vec_add_scaled(mean, fixed, 1.0 / halves);
    }
    assert_point(mean, centroid.x, centroid.y, centroid.z);
    model_free(&model);
    text_free(&text);
}

static void test_shapes_halve_in_place(void **state) {
    (void)state;
    assert_primitive("point(1, 2)", 2, 1, 1, vec(1, 2, 0));
    assert_primitive("segment(0,0,1, 3,4,1)", 3, 2, 5, vec(1.5, 2, 1));
    assert_primitive("polygon(0,0, 3,0, 0,6)", 2, 4, 9, vec(1, 2, 0));
    assert_primitive("polygon(0,0,0, 3,0,0, 0,0,6)", 3, 4, 9, vec(1, 0, 2));
    assert_primitive("box(2,0,0, 0,3,4)", 3, 8, 24, vec(1, 1.5, 2));
}

static void test_flat_shapes_lose_dimensions(void **state) {
    (void)state;
    assert_primitive("box(0,1,0, 2,1,4)", 3, 4, 8, vec(1, 1, 2));
    assert_primitive("box(0,1, 2,1)", 2, 2, 2, vec(1, 1, 0));
    assert_primitive("polygon(1,0, 0,0, 4,0)", 2, 2, 4, vec(2, 0, 0));
    assert_primitive("segment(1,1, 1,1)", 2, 1, 1, vec(1, 1, 0));
}

static void assert_area(const char *text, int space, double area) {
    Model model = model_from(text, NULL);
    double sum = 0;
    for (int i = 0; i < model_graph(&model)->state_count; i++)
        sum += model_graph(&model)->states[i].content;
    assert_int_equal(model_graph(&model)->space, space);
    assert_near(sum, area);
    model_free(&model);
}

static void test_twelve_numbers_follow_the_model(void **state) {
    (void)state;
    assert_area("show polygon(0,0, 2,0, 2,1, 1,1, 1,2, 0,2)", 2, 3);
    assert_area("map a = rx(1)\nshow polygon(0,0,0, 2,0,0, 2,0,3, 0,0,3)", 3, 6);
    assert_area("show polygon(0,0,0; 2,0,0; 2,0,3; 0,0,3)", 3, 6);
}

/* A star with vertices at even angles is a fan of triangles about its middle. */
static void test_concave_polygons_keep_their_area(void **state) {
    (void)state;
    Random random = {1};
    for (int count = 4; count < 60; count++) {
        double radii[60], area = 0, angle = (count % 2 ? 360.0 : -360.0) / count;
        Text text = {0};
        for (int i = 0; i < count; i++) {
            radii[i] = 1 + random_below(&random, 5);
            text_printf(&text, "%s%.17g, %.17g", i ? "; " : "show polygon(",
                        radii[i] * cos_degrees(i * angle), radii[i] * sin_degrees(i * angle));
        }
        text_printf(&text, ")");
        for (int i = 0; i < count; i++)
            area += radii[i] * radii[(i + 1) % count] * fabs(sin_degrees(angle)) / 2;
        assert_area(text.bytes, 2, area);
        text_free(&text);
    }
}

static void test_condensation(void **state) {
    (void)state;
    assert_graph(TREE_MAPS "set T = segment(0,0, 0,1) | T (c|d)", "c0 d0 =1; segment");
    assert_graph(TREE_MAPS "show segment(0,0, 0,1) c* | segment(0,1, 0,0) (c|d)*",
                 "c0 d0 =1; segment");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_shapes_halve_in_place),
        cmocka_unit_test(test_flat_shapes_lose_dimensions),
        cmocka_unit_test(test_twelve_numbers_follow_the_model),
        cmocka_unit_test(test_concave_polygons_keep_their_area),
        cmocka_unit_test(test_condensation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
