/* Converting between turtles and vectors leaves every segment where it was. */
#include "base/embedded.h"
#include "base/random.h"
#include "formats/convert/turtle_vector.h"
#include "kinds/lsystem/model.h"
#include "lsystem/drawing.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

typedef ARRAY(Stroke) Strokes;

static void stroke_keep(void *strokes, const Stroke *stroke) {
    ARRAY_PUSH(*(Strokes *)strokes, *stroke);
}

static Strokes strokes_of(const Model *model, int steps) {
    Strokes strokes = {0};
    Drawing drawing;
    Error error = {0};
    ARRAY_RESERVE(strokes, 1);
    assert_true(drawing_open(&drawing, model_lsystem(model), steps, 0, &error));
    drawing_walk_all(&drawing, &(Sink){&strokes, stroke_keep});
    drawing_close(&drawing);
    return strokes;
}

static void assert_same_strokes(const Model *first, const Model *second) {
    for (int steps = 0; steps <= 4; steps++) {
        Strokes a = strokes_of(first, steps), b = strokes_of(second, steps);
        assert_int_equal(a.count, b.count);
        for (int i = 0; i < a.count; i++) {
            assert_true(vec_distance(a.items[i].from, b.items[i].from) < 1e-9);
            assert_true(vec_distance(a.items[i].to, b.items[i].to) < 1e-9);
        }
        ARRAY_FREE(a);
        ARRAY_FREE(b);
    }
}

/* To the other kind, and back. */
static void assert_round_trip(const char *text) {
    Model models[3] = {model_from(text, NULL)};
    for (int i = 0; i < 2; i++) {
        Text out = {0};
        Error error = {0};
        bool vectors = model_lsystem(&models[i])->vectors;
        if (!(vectors ? lsystem_to_turtle : lsystem_to_vectors)(&models[i], &out, &error))
            fail_msg("%s\n%s", text, error.message);
        models[i + 1] = model_from(out.bytes, NULL);
        assert_true(model_lsystem(&models[i + 1])->vectors != vectors);
        assert_same_strokes(&models[0], &models[i + 1]);
        text_free(&out);
    }
    for (int i = 0; i < 3; i++)
        model_free(&models[i]);
}

static void test_the_catalogue(void **state) {
    (void)state;
    const char *names = "l-snowflake.frond l-snowflake-vector.frond l-snowflake-tables.frond "
                        "l-peano.frond l-hilbert.frond l-cantor.frond l-cantor-vector.frond "
                        "l-bush.frond l-leafy.frond l-hand.frond";
    int found = 0;
    for (const Embedded *model = embedded_models; model->name; model++)
        if (strncmp(model->name, "l-", 2) == 0 && strstr(names, model->name)) {
            assert_round_trip(model->text);
            found++;
        }
    assert_int_equal(found, 10);
    assert_round_trip("lsystem {\ndots\naxiom +f\n+ -> +[fF]F\nvector + = (1, 2, 3)\n"
                      "vector f = (0, 0)\nvector F = (-1, 0.3) hidden\n}");
    assert_round_trip("lsystem {\nangle 1\naxiom F\nF -> F+F+++++F[++++++++++++F]------F\n}");
}

static void rule_write_random(Random *random, char head, Text *text) {
    static const char *const pieces[] = {"+", "-", "F", "F", "G", "f", "X", "[+F]", "[|X-G]"};
    int turns = 0;
    text_printf(text, "%c -> ", head);
    for (int i = random_below(random, 9); i > 0; i--) {
        int piece = random_below(random, COUNT_OF(pieces));
        turns += (piece == 0) - (piece == 1);
        text_printf(text, "%s", pieces[piece]);
    }
    text_printf(text, "%.*s\n", abs(turns), turns > 0 ? "--------" : "++++++++");
}

static void test_random_systems(void **state) {
    (void)state;
    static const double angles[] = {90, 60, 72, 144, 22.5, 25, 360.0 / 7};
    Random random = {1};
    for (int i = 0; i < 100; i++) {
        Text text = {0};
        text_printf(&text, "lsystem {\nsteps 2\ndraw F G\nangle %.17g\nheading %d\naxiom F+XG\n",
                    angles[i % COUNT_OF(angles)], random_below(&random, 360));
        for (const char *head = "FGfX"; *head; head++)
            rule_write_random(&random, *head, &text);
        text_printf(&text, "}");
        assert_round_trip(text.bytes);
        text_free(&text);
    }
}

static void test_the_failing_condition_is_named(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"F -> F+F", "'F' turns the turtle by 90 degrees"},
        {"angle sqrt(2)\nF -> F+F-F", "must make whole circles"},
        {"F -> F&F^F", "'&' is none of these"},
        {"F -> F+F-\n+ -> ++", "'+' has a rule"},
        {"F -> F || FF", "random rules"},
        {"angle 25.7\nF -> F+G-\nG -> F+G+F--", "limit of 4096 symbols"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0}, out = {0};
        Error error = {0};
        text_printf(&text, "lsystem {\naxiom F\n%s\n}", cases[i][0]);
        Model model = model_from(text.bytes, NULL);
        assert_false(lsystem_to_vectors(&model, &out, &error));
        assert_non_null(strstr(error.message, cases[i][1]));
        model_free(&model);
        text_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_the_catalogue),
        cmocka_unit_test(test_random_systems),
        cmocka_unit_test(test_the_failing_condition_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
