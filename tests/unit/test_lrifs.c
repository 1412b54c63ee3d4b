/* Converted L-systems against their own deep derivations. Both sets are thinned to one point for
 * each cell of a grid, by plain walks that share nothing with the conversion. */
#include "analysis/attractor.h"
#include "base/embedded.h"
#include "base/table.h"
#include "formats/convert/lrifs.h"
#include "kinds/affine/model.h"
#include "kinds/lsystem/model.h"
#include "lsystem/drawing.h"
#include "lsystem/frustum.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { CELLS = 500, REACH = 5 }; /* across the diameter; and 1% of it */

typedef struct {
    double cell;
    Table cells;
    ARRAY(Vec3) points;
} Cloud;

static int *cloud_cell(Cloud *cloud, Vec3 point) {
    uint64_t key = 1;
    for (int i = 0; i < 3; i++)
        key = hash_combine(key, (uint64_t)llround(point.at[i] / cloud->cell));
    return table_at(&cloud->cells, key);
}

static void cloud_add(Cloud *cloud, Vec3 point) {
    int *cell = cloud_cell(cloud, point);
    if (!*cell) {
        ARRAY_PUSH(cloud->points, point);
        *cell = cloud->points.count;
    }
}

static void cloud_free(Cloud *cloud) {
    table_free(&cloud->cells);
    ARRAY_FREE(cloud->points);
}

static void cloud_add_stroke(void *context, const Stroke *stroke) {
    Cloud *cloud = context;
    int count = 1 + (int)(vec_distance(stroke->from, stroke->to) / cloud->cell);
    for (int i = 0; i <= count; i++)
        cloud_add(cloud, vec_mix(stroke->from, stroke->to, (double)i / count));
}

static void cloud_add_state(Cloud *cloud, const Attractor *attractor, int state, Affine place) {
    const Graph *graph = attractor->graph;
    const Bound *bound = &attractor->bounds[state];
    if (vec_length(place.row[0]) * bound->radius < cloud->cell) {
        cloud_add(cloud, affine_apply(&place, bound->center));
        return;
    }
    const Edge *edges = graph_edges(graph, state);
    for (int i = 0; i < graph->states[state].edge_count; i++)
        cloud_add_state(cloud, attractor, edges[i].source,
                        affine_compose(&place, graph_transform(graph, &edges[i])));
}

static Cloud cloud_of_model(const Model *model, double cell, double scale) {
    Attractor attractor;
    Error error = {0};
    assert_true(attractor_analyse(&attractor, model_graph(model), &error));
    assert_true(attractor.contractive);
    Cloud cloud = {cell};
    cloud_add_state(&cloud, &attractor, 0, affine_scaling(vec(scale, scale, scale)));
    attractor_free(&attractor);
    return cloud;
}

static bool cloud_reaches(Cloud *cloud, Vec3 point, int space) {
    for (int reach = 0; reach <= REACH; reach++) {
        int side = 2 * reach + 1;
        for (int i = 0; i < side * side * (space == 3 ? side : 1); i++) {
            int x = i % side - reach, y = i / side % side - reach;
            int z = space == 3 ? i / side / side - reach : 0;
            int found = *cloud_cell(cloud, vec_add_scaled(point, vec(x, y, z), cloud->cell));
            if (found && vec_distance(cloud->points.items[found - 1], point) <= REACH * cloud->cell)
                return true;
        }
    }
    return false;
}

static bool clouds_agree(Cloud clouds[2], int space) {
    bool agree = clouds[0].points.count && clouds[1].points.count;
    for (int side = 0; side < 2; side++)
        for (int i = 0; agree && i < clouds[side].points.count; i++)
            agree = cloud_reaches(&clouds[1 - side], clouds[side].points.items[i], space);
    cloud_free(&clouds[0]);
    cloud_free(&clouds[1]);
    return agree;
}

/* The deepest step before the converted one that can be drawn, under the similarity that the
 * conversion states. */
static Cloud cloud_of_drawing(const Model *model, const LrifsLimit *limit) {
    Drawing drawing;
    Error error = {0};
    Frustum frustum = frustum_unbounded();
    frustum.frame = affine_scaling(vec_scale(vec(1, 1, 1), limit->scale));
    int steps = limit->steps;
    do {
        steps -= limit->period;
        assert_true(steps > 0);
        frustum.frame = affine_compose(&frustum.frame, &limit->expansion);
    } while (!drawing_measure(&drawing, model_lsystem(model), steps, 0, &error));
    Vec3 sides = vec_sub(drawing.high, drawing.low); /* none is longer than the diameter */
    frustum.pixel =
        double_max(sides.x, double_max(sides.y, sides.z)) * affine_ratio(&frustum.frame) / CELLS;
    Cloud cloud = {frustum.pixel};
    assert_true(drawing_walk(&drawing, &frustum, &(Sink){&cloud, cloud_add_stroke}));
    drawing_close(&drawing);
    return cloud;
}

/* Returns the period, or 0 if the system is refused. */
static int conversion_check(const char *text, const ModelRequest *request, Error *error) {
    Model model = model_from(text, request);
    Text out = {0};
    LrifsLimit limit;
    bool converted = lrifs_from_lsystem(&model, &out, &limit, error);
    if (converted) {
        Model lrifs = model_from(out.bytes, NULL);
        Cloud clouds[2] = {cloud_of_drawing(&model, &limit)};
        clouds[1] = cloud_of_model(&lrifs, clouds[0].cell, 1);
        if (!clouds_agree(clouds, model.space))
            fail_msg("%s\nis not within 1%% of\n%s", text, out.bytes);
        model_free(&lrifs);
    }
    text_free(&out);
    model_free(&model);
    return converted ? limit.period : 0;
}

static int assert_converts(const char *text, const ModelRequest *request) {
    Error error = {0};
    int period = conversion_check(text, request, &error);
    if (!period)
        fail_msg("%s\n%s", text, error.message);
    return period;
}

static const char *bundled(const char *name) {
    const Embedded *file = embedded_models;
    while (file->name && (strncmp(file->name, name, strlen(name)) != 0 ||
                          strcmp(file->name + strlen(name), ".frond") != 0))
        file++;
    assert_non_null(file->name);
    return file->text;
}

static void test_bundled(void **state) {
    (void)state;
    static const char *const names[] = {"l-koch",
                                        "l-snowflake",
                                        "l-snowflake-vector",
                                        "l-snowflake-tables",
                                        "l-cantor",
                                        "l-cantor-vector",
                                        "l-hilbert",
                                        "l-peano",
                                        "l-island",
                                        "l-lakes",
                                        "l-plant-alternate",
                                        "l-plant-leaning",
                                        "l-plant-opposite",
                                        "l-twig",
                                        "l-weed",
                                        "l-shrub",
                                        "l-binary-tree",
                                        "l-hand",
                                        "l-herb",
                                        "l-herb-bracketed",
                                        "l-leafy",
                                        "l-island-rings",
                                        "l-tree-slender"};
    for (int i = 0; i < COUNT_OF(names); i++)
        assert_converts(bundled(names[i]), NULL);
}

/* The paper's LRIFS has internodes of 1, so its height is 1 + 1/R + ... = R / (R - 1). */
static void test_delayed_plant(void **state) {
    (void)state;
    static const double cases[][2] = {{0, 2}, {2, 1.36}, {7, 1.17}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Parameter values[] = {{"D", cases[i][0]}, {"R", cases[i][1]}};
        ModelRequest request = {.overrides = values, .override_count = 2};
        assert_int_equal(assert_converts(bundled("l-plant-delayed"), &request), 1);
        Model system = model_from(bundled("l-plant-delayed"), &request);
        Model printed = model_from(bundled("plant-delayed"), &request);
        Text out = {0};
        Error error = {0};
        assert_true(convert_to_lrifs(&system, &out, &error));
        Model lrifs = model_from(out.bytes, NULL);
        Cloud clouds[] = {cloud_of_model(&lrifs, 1.0 / CELLS, 1),
                          cloud_of_model(&printed, 1.0 / CELLS, 1 - 1 / cases[i][1])};
        assert_true(clouds_agree(clouds, 2));
        model_free(&system);
        model_free(&printed);
        model_free(&lrifs);
        text_free(&out);
    }
}

static void test_kinds(void **state) {
    (void)state;
    static const char *const texts[] = {
        "lsystem {\nangle 90\naxiom FX\nX -> X+YF+\nY -> -FX-Y\n}",
        "lsystem {\nangle 40\naxiom X\nX -> F[&X]/[^X]/[+X]\nF -> FF\n}",
        "lsystem {\naxiom A(1)\nA(s) -> F(s)[+(30)A(s * 0.6)][-(50)A(s * 0.45)]\n}",
        "lsystem {\nangle 90\naxiom X\nX -> Ff+X\nf -> ff\n}", /* isolated points */
        "lsystem {\nangle 90\naxiom F+F+F\n}",
        "lsystem {\naxiom F(9)|A(0)\nA(k) : k < 200 -> [+(40 + k / 2)F(3)]A(k + 1)\n}", /* fills in
                                                                                         */
        "mirror {\nangle 6\naxiom f\nf=+!f+f+f!+\n}",
        "second {\nangle 4\naxiom d\nd=d\\70@.8d/140d@i.8\\70d\n}"};
    for (int i = 0; i < COUNT_OF(texts); i++)
        assert_converts(texts[i], NULL);
    assert_int_equal(
        assert_converts("lsystem {\nangle 60\naxiom X\nX -> Y\nY -> [+FX]FX\nF -> FF\n}", NULL), 1);
    assert_int_equal(
        assert_converts("lsystem {\nangle 60\naxiom X\nX -> +F--F+\nF -> X[-X]X\n}", NULL), 2);
}

static void word_random(Random *random, Text *text) {
    static const char *const items[] = {"F",    "F",    "G",   "X",    "+F-", "-G+",
                                        "[+X]", "[-X]", "+X-", "[+F]", "f",   "+G--F+"};
    for (int count = 2 + random_below(random, 2); count--;)
        text_printf(text, "%s", items[random_below(random, COUNT_OF(items))]);
}

static void test_random_rules(void **state) {
    (void)state;
    enum { SEEDS = 30 };
    int converted = 0;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Random random = {seed};
        Text text = {0};
        text_printf(&text, "lsystem {\nangle %d\naxiom X", 15 + 5 * random_below(&random, 8));
        for (const char *head = "XFG"; *head; head++) {
            text_printf(&text, "\n%c -> %c", *head, *head == 'X' ? 'G' : 'F');
            word_random(&random, &text);
        }
        text_printf(&text, "\nf -> ff\n}");
        Error error = {0};
        converted += conversion_check(text.bytes, NULL, &error) > 0;
        text_free(&text);
    }
    assert_in_range(converted, SEEDS * 3 / 4, SEEDS);
}

static void test_refusals(void **state) {
    (void)state;
    static const char *const cases[][2] = {{"axiom F\njitter angle 3\nF -> F+F", "stochastic"},
                                           {"axiom FG\nF < G -> GG", "context-sensitive"},
                                           {"axiom X\nX -> F[&$X]X", "'$'"},
                                           {"axiom X\nX -> XX", "draws nothing"},
                                           {"angle 30\naxiom X\nX -> F[+X][-X]", "polynomially"},
                                           {"axiom X\nX -> [F]+(1)X", "does not shrink"},
                                           {"axiom F\nF -> F+(1.2345)FF", "do not converge"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        text_printf(&text, "lsystem {\n%s\n}", cases[i][0]);
        Error error = {0};
        assert_int_equal(conversion_check(text.bytes, NULL, &error), 0);
        if (!strstr(error.message, cases[i][1]))
            fail_msg("%s\n%s", text.bytes, error.message);
        text_free(&text);
    }
}

static void test_written_text(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"lsystem {\nangle 60\nheading 0\naxiom F\nF -> F+F--F+F\n}", /* the paper's figure 11 */
         "map T1 = s(1/3)\nmap T2 = s(1/3) r(60) t(1/3, 0)\n"
         "map T3 = s(1/3) r(-60) t(0.5, sqrt(1/12))\nmap T4 = s(1/3) t(2/3, 0)\n"
         "set F = F T1 | F T2 | F T3 | F T4\nshow F\n"},
        {TREE_MAPS "language (a|b)* (c|d)*\n", TREE_MAPS "language (a|b)* (c|d)*\n"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Model model = model_from(cases[i][0], NULL);
        Text out = {0};
        Error error = {0};
        assert_true(convert_to_lrifs(&model, &out, &error));
        assert_string_equal(strstr(out.bytes, "map "), cases[i][1]);
        text_free(&out);
        model_free(&model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_written_text), cmocka_unit_test(test_refusals),
        cmocka_unit_test(test_bundled),      cmocka_unit_test(test_delayed_plant),
        cmocka_unit_test(test_kinds),        cmocka_unit_test(test_random_rules)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
