/* Bounds and dimensions, against published figures, closed forms and brute force. */
#include "analysis/attractor.h"
#include "kinds/affine/model.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void assert_within(double value, double expected, double tolerance, const char *label) {
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%.9g is not within %g of %.9g in\n%.2000s", value, tolerance, expected, label);
}

static void test_dimensions(void **state) {
    (void)state;
    static const struct {
        const char *model;
        double dimension;
    } cases[] = {
        {"cantor", 0.630930},
        {"koch", 1.261860},
        {"sierpinski", 1.584963},
        {"quad-gasket", 1.584963},
        {"quad-square", 2},
        {"dragon", 2},
        {"tree", 1},
        {"alternating-fern", 2},
        {"two-sequences", 0},
        {"menger", 2.726833},
        {"tetrahedron", 2},
        {"octahedron", 2.584963},
        /* Words with no b twice running grow by the golden ratio. */
        {TREE_MAPS "language (a | b a)*", 0.694242},
        /* 2^1000 words for every 2000 letters. */
        {TREE_MAPS "language ((a|b){1000} c{1000})*", 0.5},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        AnalysedModel subject;
        analysed_open(&subject, cases[i].model);
        assert_within(attractor_dimension(&subject.attractor), cases[i].dimension, 1e-6,
                      cases[i].model);
        analysed_close(&subject);
    }
}

static void test_the_fronds_of_the_alternating_fern(void **state) {
    (void)state;
    AnalysedModel subject;
    analysed_open(&subject, "alternating-fern");
    const Components *components = &subject.attractor.components;
    int found = 0;
    for (int c = 0; c < components->count; c++) {
        if (components->items[c].count < 2)
            continue;
        assert_within(attractor_component_dimension(&subject.attractor, c), 1.647435, 1e-6, "");
        found++;
    }
    assert_int_equal(found, 1);
    analysed_close(&subject);
}

static void test_known_bounds(void **state) {
    (void)state;
    static const struct {
        const char *model;
        double low[2], high[2], tolerance;
    } cases[] = {
        {"tree", {-0.80474, 0}, {0.80474, 1.80474}, 1e-5},
        {"alternating-fern", {-0.30, 0}, {0.27, 1}, 0.01},
        {"fern", {-2.1820, 0}, {2.6558, 9.9983}, 1e-3},
        {"sierpinski", {0, 0}, {1, 0.8660254}, 1e-6},
        {"dragon", {-2.0 / 3, -1.0 / 3}, {1.0 / 3, 7.0 / 6}, 1e-6},
        {"map a = s(0.999) t(0.001, 0)\nmap b = s(0.999) t(0, -0.002)", {0, -2}, {1, 0}, 1e-6},
        /* The first map stretches, but every allowed cycle contracts. */
        {"map a = s(2)\nmap b = s(0.1) t(0.8, 0)\nlanguage (a b)* a?", {1, 0}, {2, 0}, 1e-6},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        AnalysedModel subject;
        analysed_open(&subject, cases[i].model);
        assert_true(subject.attractor.contractive);
        const Bound *bound = &subject.attractor.bounds[0];
        for (int axis = 0; axis < 2; axis++) {
            double tolerance = cases[i].tolerance;
            assert_within(bound->low.at[axis], cases[i].low[axis], tolerance, cases[i].model);
            assert_within(bound->high.at[axis], cases[i].high[axis], tolerance, cases[i].model);
        }
        analysed_close(&subject);
    }
}

enum { DIRECTIONS = 250 };

/* Brute force: for each state, keep the known point that is farthest in each of many directions,
 * and carry them all along every edge until nothing moves. Returns those of every state. */
static Vec3 *hull_points(const Graph *graph, int rounds) {
    Vec3 directions[DIRECTIONS], *points = NEW(Vec3, graph->state_count * DIRECTIONS);
    for (int d = 0; d < DIRECTIONS; d++) {
        double z = graph->space == 3 ? 1 - (2 * d + 1.0) / DIRECTIONS : 0;
        double angle = d * PI * (3 - sqrt(5)), ring = sqrt(1 - z * z);
        directions[d] = vec(ring * cos(angle), ring * sin(angle), z);
    }
    for (int d = 0; d < 2 * graph->space; d++) {
        directions[d] = vec(0, 0, 0);
        directions[d].at[d / 2] = d % 2 ? 1 : -1;
    }
    for (int round = 0; round < 400 + rounds; round++) {
        for (int k = 0; k < graph->state_count; k++) {
            Vec3 *own = points + k * DIRECTIONS;
            bool settling = round < 400; /* first edges alone bring the points onto the set */
            for (int e = 0; e < (settling ? 1 : graph->states[k].edge_count); e++) {
                const Edge *edge = graph_edges(graph, k) + e;
                for (int i = 0; i < DIRECTIONS; i++) {
                    Vec3 point = affine_apply(graph_transform(graph, edge),
                                              points[edge->source * DIRECTIONS + i]);
                    if (settling)
                        own[i] = point;
                    for (int d = 0; d < DIRECTIONS && !settling; d++)
                        if (vec_dot(vec_sub(point, own[d]), directions[d]) > 0)
                            own[d] = point;
                }
            }
        }
    }
    return points;
}

/* Every state's bound holds its points, and the root's box is theirs to 0.1% of the diagonal. */
static void assert_bounds_agree(const char *text, int rounds) {
    AnalysedModel subject;
    analysed_open(&subject, text);
    assert_true(subject.attractor.contractive);
    const Graph *graph = model_graph(&subject.model);
    Vec3 *points = hull_points(graph, rounds), low = points[0], high = points[0];
    for (int i = 0; i < graph->state_count * DIRECTIONS; i++) {
        const Bound *bound = &subject.attractor.bounds[i / DIRECTIONS];
        assert_within(vec_distance(points[i], bound->center), 0, bound->radius + 1e-9, text);
        for (int axis = 0; axis < 3; axis++)
            assert_within(points[i].at[axis], bound->center.at[axis], bound->half.at[axis] + 1e-9,
                          text);
        low = i < DIRECTIONS ? vec_min(low, points[i]) : low;
        high = i < DIRECTIONS ? vec_max(high, points[i]) : high;
    }
    const Bound *root = &subject.attractor.bounds[0];
    double diagonal = vec_distance(low, high);
    for (int axis = 0; axis < 3; axis++) {
        assert_within(root->low.at[axis], low.at[axis], 1e-3 * diagonal, text);
        assert_within(root->high.at[axis], high.at[axis], 1e-3 * diagonal, text);
        assert_within(root->half.at[axis], (high.at[axis] - low.at[axis]) / 2, 0.02 * diagonal,
                      text);
    }
    free(points);
    analysed_close(&subject);
}

static void maps_add(Text *text, int count, int space, double ratio, Random *random) {
    for (int m = 0; m < count; m++) {
        double u[9];
        for (int i = 0; i < COUNT_OF(u); i++)
            u[i] = random_unit(random);
        text_printf(text, "map m%d = r(%f) ", m, 360 * u[0]);
        if (space == 2)
            text_printf(text, "s(%f, %f) r(%f) t(%f, %f)\n", ratio, ratio * (2 * u[1] - 1),
                        360 * u[2], u[3], u[4]);
        else
            text_printf(text, "s(%f, %f, %f) rx(%f) ry(%f) t(%f, %f, %f)\n", ratio, ratio * u[1],
                        ratio * u[2], 360 * u[3], 360 * u[4], u[5], u[6], u[7]);
    }
}

static void test_random_systems(void **state) {
    (void)state;
    for (int seed = 0; seed < 24; seed++) {
        Random random = {(uint64_t)seed};
        Text text = {0};
        maps_add(&text, 2 + seed % 7, 2 + seed % 2, 0.3 + 0.2 * (seed / 2 % 4), &random);
        assert_bounds_agree(text.bytes, 60);
        text_free(&text);
    }
}

static void test_many_states(void **state) {
    (void)state;
    enum { STATES = 200 };
    Random random = {1};
    Text text = {0};
    maps_add(&text, 6, 2, 0.6, &random);
    for (int k = 0; k < STATES; k++)
        text_printf(&text, "set S%d = S%d m%d | S%d m%d\n", k, (k + 1) % STATES,
                    random_below(&random, 3), random_below(&random, STATES),
                    3 + random_below(&random, 3));
    text_printf(&text, "show S0\n");
    assert_bounds_agree(text.bytes, 12);
    text_free(&text);
}

static void test_contraction_on_average(void **state) {
    (void)state;
    AnalysedModel subject;
    analysed_open(&subject, "map a = s(1.2) weight 0.3\nmap b = s(0.5) t(1, 0) weight 0.7");
    assert_false(subject.attractor.contractive);
    assert_within(attractor_lyapunov(&subject.attractor, 0), 0.3 * log(1.2) + 0.7 * log(0.5), 0.01,
                  "Lyapunov exponent");
    assert_true(isnan(attractor_dimension(&subject.attractor)));
    analysed_close(&subject);
}

static void test_a_rounded_rotation_does_not_contract(void **state) {
    (void)state;
    AnalysedModel subject;
    analysed_open(&subject, "map a = m(0.5, -0.866025, 0.866025, 0.5, 1, 0) weight 1\n"
                            "map b = s(0.5) weight 1");
    assert_false(subject.attractor.contractive);
    analysed_close(&subject);
}

static void test_divergence(void **state) {
    (void)state;
    static const char *const cases[] = {
        "map a = s(1.2) weight 0.9\nmap b = s(0.5) t(1, 0) weight 0.1",
        "map a = s(2)\nmap b = s(2) t(1, 0)",
        "map a = t(1, 0)",
        "map a = r(30)\nmap b = r(50) t(1, 0)",
        "map a = s(0.5, 1.5)\nmap b = a t(1, 1)",
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Model model = model_from(cases[i], NULL);
        Attractor attractor;
        Error error;
        assert_false(attractor_analyse(&attractor, model_graph(&model), &error));
        assert_non_null(strstr(error.message, "diverges"));
        model_free(&model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_dimensions),
        cmocka_unit_test(test_the_fronds_of_the_alternating_fern),
        cmocka_unit_test(test_known_bounds),
        cmocka_unit_test(test_random_systems),
        cmocka_unit_test(test_many_states),
        cmocka_unit_test(test_contraction_on_average),
        cmocka_unit_test(test_a_rounded_rotation_does_not_contract),
        cmocka_unit_test(test_divergence),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
