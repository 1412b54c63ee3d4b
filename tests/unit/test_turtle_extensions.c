/* Tropism, nested `interpret` rules, factors for bare symbols, and warnings of silent ones. */
#include "kinds/lsystem/model.h"
#include "lsystem/drawing.h"
#include "lsystem/growth/growth.h"
#include "support/parsing.h"
#include "support/warnings.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

#define BLOCK(lines) "lsystem {\n" lines "\n}"

typedef struct {
    Stroke last;
    int count;
} StrokeTally;

static void stroke_tally(void *context, const Stroke *stroke) {
    *(StrokeTally *)context = (StrokeTally){*stroke, ((StrokeTally *)context)->count + 1};
}

static StrokeTally tally_of(const char *text, int steps) {
    Model model = model_from(text, &(ModelRequest){.quiet = true});
    StrokeTally tally = {0};
    Drawing drawing;
    Error error;
    assert_true(drawing_open(&drawing, model_lsystem(&model), steps, 0, &error));
    drawing_walk_all(&drawing, &(Sink){&tally, stroke_tally});
    drawing_close(&drawing);
    model_free(&model);
    return tally;
}

/* A heading at the angle a from the tropism turns by e sin a after each segment, and not after a
 * move. */
static void test_tropism(void **state) {
    (void)state;
    double angle = PI / 2, across = 1, down = 0;
    for (int i = 0; i < 8; i++, angle -= 0.2 * sin(angle)) {
        across += sin(angle);
        down += cos(angle);
    }
    assert_point(tally_of(BLOCK("axiom -fF\nF -> FF\ntropism 0, -1 elasticity 0.2"), 3).last.to,
                 across, -down, 0);
    assert_point(tally_of(BLOCK("axiom ^fF\nF -> F/F\ntropism 0, -1, 0, 0.2"), 3).last.to, 0, -down,
                 across);
    assert_point(tally_of(BLOCK("axiom fF\nF -> FF\ntropism 0, 0, 0.2"), 3).last.to, 0, across,
                 down);
    assert_refused(BLOCK("axiom F\ntropism 1"), NULL,
                   "m:3:1: tropism takes a direction of 2 or 3 numbers");
}

#define NESTED "axiom A\ninterpret A -> [+P][-P]\ninterpret P -> FQ\ninterpret Q -> FFF\n"

static void test_interpretation_depth(void **state) {
    (void)state;
    assert_int_equal(tally_of(BLOCK(NESTED), 1).count, 0);
    assert_int_equal(tally_of(BLOCK(NESTED "interpret depth 2"), 1).count, 2);
    assert_int_equal(tally_of(BLOCK(NESTED "interpret depth 100"), 1).count, 8);
    assert_int_equal(tally_of(BLOCK(NESTED "interpret depth 3\nB < A -> A"), 1).count, 8);
    assert_int_equal(
        tally_of(BLOCK("axiom F\ninterpret F -> FF\ninterpret depth 5\njitter step 0.1"), 0).count,
        32);
    assert_refused(BLOCK("axiom F\ninterpret depth 0"), NULL,
                   "m:3:11: a depth is a whole number from 1");
    static const char *const exploding[] = {
        BLOCK("axiom F\ninterpret F -> FF\ninterpret depth 60"),
        BLOCK("axiom F\nA < F -> F\ninterpret F -> FF\ninterpret depth 60"),
        BLOCK("axiom F(1)\ninterpret F(x) : x > 0 -> F(2 * x)F(2 * x + 1)\ninterpret depth 60")};
    for (int i = 0; i < COUNT_OF(exploding); i++) {
        Model model = model_from(exploding[i], NULL);
        assert_false(growth_check(model_lsystem(&model), (DeriveRequest){1, .interpret = true}, 1e9,
                                  &(Error){0}));
        model_free(&model);
    }
}

static void test_bare_factors(void **state) {
    (void)state;
    assert_point(tally_of(BLOCK("axiom F\"F\"F"), 0).last.to, 0, 1.75, 0);
    StrokeTally tally = tally_of(BLOCK("axiom F\"!F\nscale step 3\nscale width 0.1\nwidth 2"), 0);
    assert_point(tally.last.to, 0, 4, 0);
    assert_near(tally.last.width, 0.2);
}

static void test_warnings(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {BLOCK("axiom F\nF -> F+G\nG -> F-G"),
         "m:3:8: warning: G does not draw; add the line 'draw F G'"},
        {BLOCK("axiom F\nF -> F+K\nK -> F-K"), "K does not draw"},
        {BLOCK("axiom F\nF -> F+G\nG -> F-G\ndraw F")},
        {BLOCK("axiom FX\nX -> X+YF+\nY -> -FX-Y")},
        {BLOCK("axiom A\nA -> +BF-AFA-FB+\nB -> -AF+BFB+FA-")},
        {BLOCK("axiom A\nA -> [&FL!A] ///// [&FL!A]\nF -> S // F\nS -> FL")},
        {BLOCK("axiom A\nA -> AB\nB -> AG<")},
        {BLOCK(NESTED), "m:3:18: warning: this 'P' draws nothing"},
        {BLOCK(NESTED "interpret depth 1")},
        {BLOCK("axiom F\ninterpret F -> !F")},
        {BLOCK("axiom F\nF -> >F"), "'>' does nothing here"},
        {BLOCK("axiom F\nF -> ~(10)F"), "'~' does nothing here"},
        {BLOCK("axiom F\nF -> TF"), "'tropism 0, -1, 0 elasticity 0.2'"},
        {BLOCK("axiom F\nF -> TF\nT -> F")},
        {BLOCK("axiom F\nF -> >F<\ninterpret > -> \"(1.3)\ninterpret < ->")},
        {BLOCK("axiom F\nF -> \"FF"), "this '\"' multiplies the step by 0.5"},
        {BLOCK("axiom F\nF -> \"FF\nscale step 0.5")},
        {BLOCK("axiom F\nF -> F#(2)F"), "m:3:7: warning: this '#' begins a comment"},
        {BLOCK("axiom F\nF -> FF# twice\nG -> F #1\nA -> F#longer")},
        {BLOCK("axiom F\nF -> FF // p1"), "m:3:9: warning: this is read as turtle commands"},
        {BLOCK("axiom F\n#define R 2"), "write 'let NAME = NUMBER'"},
        {BLOCK("axiom F\n#ignore the rest\n#define nothing")},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_warned(cases[i][0], cases[i][1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_tropism),
        cmocka_unit_test(test_interpretation_depth),
        cmocka_unit_test(test_bare_factors),
        cmocka_unit_test(test_warnings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
