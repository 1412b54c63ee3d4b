/* The curves of Alfonseca and Ortega's paper. */
#include "kinds/lsystem/model.h"
#include "lsystem/drawing.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* `box` is the least x and y, then the greatest; or NULL. */
static void assert_curve(const char *lines, int steps, double segments, const double *box) {
    Text text = {0};
    text_printf(&text, "lsystem {\nturtle alfonseca\nheading 0\n%s\n}", lines);
    Model model = model_from(text.bytes, NULL);
    Drawing drawing;
    Error error = {0};
    assert_true(drawing_open(&drawing, model_lsystem(&model), steps, 0, &error));
    assert_near(drawing.segments, segments);
    if (box) {
        assert_point(drawing.low, box[0], box[1], 0);
        assert_point(drawing.high, box[2], box[3], 0);
    }
    drawing_close(&drawing);
    model_free(&model);
    text_free(&text);
}

static void test_turtle_and_vectors_agree(void **state) {
    (void)state;
    const double snowflake[] = {0, -81 * sqrt(3) / 6, 81, 81 * sqrt(3) / 2},
                 cantor[] = {0, 0, 243, 0};
    assert_curve("angle 60\naxiom F++F++F\nF -> F-F++F-F", 4, 768, snowflake);
    assert_curve("axiom ACE\nA -> AFBA\nB -> BACB\nC -> CBDC\nD -> DCED\nE -> EDFE\nF -> FEAF\n"
                 "vector A = (1, 0)\nvector B = (0.5, sin(60))\nvector C = (-0.5, sin(60))\n"
                 "vector D = (-1, 0)\nvector E = (-0.5, -sin(60))\nvector F = (0.5, -sin(60))",
                 4, 768, snowflake);
    assert_curve("axiom F\nF -> FfF\nf -> fff", 5, 32, cantor);
    assert_curve("axiom A\nA -> ABA\nB -> BBB\nvector A = (1, 0)\nvector B = (1, 0) hidden", 5, 32,
                 cantor);
}

static void test_curves_that_fill_the_plane(void **state) {
    (void)state;
    assert_curve("angle 45\naxiom AF\nA -> AF+F+BF-F-AF-F-BF-F-AF+F+BF+F+AF+F+BF-F-A\n"
                 "B -> BF-F-AF+F+BF+F+AF+F+BF-F-AF-F-BF-F-AF+F+B",
                 3, 1457, NULL);
    assert_curve("axiom A\nA -> FQAPASH\nB -> GRBQBPE\nC -> HSCRCQF\nD -> EPDSDRG\nE -> DSEPEQB\n"
                 "F -> APFQFRC\nG -> BQGRGSD\nH -> CRHSHPA\nvector A = (0, 0)\nvector P = (1, 0)\n"
                 "vector Q = (0, 1)\nvector R = (-1, 0)\nvector S = (0, -1)",
                 4, 255, (double[]){0, 0, 15, 15});
}

static void test_plants_and_the_hand(void **state) {
    (void)state;
    assert_curve("angle 22.5\naxiom F\nF -> FF+(+F-F-F)-(-F+F+F)", 4, 4096, NULL);
    assert_curve("angle 22.5\ndraw A F\naxiom A\nA -> F-(A+A)+F(+FA)-A\nF -> FF", 5, 2512, NULL);
    assert_curve("angle 22.5\ndraw A F\naxiom A\nA -> F-((A)+(A))+F(+F(A))-(A)\nF -> FF", 5, 2512,
                 NULL);
    assert_curve("angle 30\ndraw F G\naxiom T\nF -> FF\nL -> (+G-G-G+!+G-G-G)\nR -> F(--L)(++L)F\n"
                 "T -> R+(T)--(--L)R(++L)-(T)++T",
                 4, 328, NULL);
    assert_curve("axiom CCCC\nA -> ABB\nB -> BC\nC -> CD\nD -> DAC\nvector A = (8, 0)\n"
                 "vector B = (0, 0.75)\nvector C = (-4, 0)\nvector D = (0, -0.75)",
                 10, 26092, (double[]){-140, -113.25, 96, 12.75});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_turtle_and_vectors_agree),
        cmocka_unit_test(test_curves_that_fill_the_plane),
        cmocka_unit_test(test_plants_and_the_hand),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
