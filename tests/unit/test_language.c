#include "formats/formats.h"
#include "kinds/affine/model.h"
#include "kinds/formula/kind.h"
#include "model/reading/numbers.h"
#include "platform/file.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void test_arithmetic(void **state) {
    (void)state;
    static const struct {
        const char *text;
        double value;
    } cases[] = {{"1 + 2 * 3 - 4 / 8", 6.5},
                 {"-2^2", -4},
                 {"2^3^2", 512},
                 {"2^-1", 0.5},
                 {"8 / 4 / 2 - 1 - 1", -1},
                 {"sin(30) + cos(60)", 1},
                 {"tan(45)", 1},
                 {"log(exp(2))", 2},
                 {"min(3, 1, 2) + max(4, 5)", 6},
                 {"abs(-sqrt(9))", 3},
                 {"pi", PI},
                 {".5e1 + (1 + # remark\n 2)", 8}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        text_printf(&text, TREE_MAPS "let x = %s", cases[i].text);
        Model model = model_from(text.bytes, NULL);
        assert_near(model.parameters[0].value, cases[i].value);
        model_free(&model);
        text_free(&text);
    }
}

static void test_formulas_keep_their_variables(void **state) {
    (void)state;
    static const char text[] = "x * (y - 1) ^ 2";
    Source source = {"m", text, strlen(text)};
    Arena arena = {0};
    Names variables = {0};
    Parser parser;
    Formula formula;
    Error error;
    names_add(&variables, "y");
    names_add(&variables, "x");
    parser_open(&parser, &source, &arena, &error);
    assert_true(formula_parse(&parser, &variables, &formula));
    assert_near(formula_evaluate(&formula, (double[]){4, 2}), 18);
    assert_near(formula_evaluate(&formula, (double[]){3, -1}), -4);
    parser_free(&parser);
    names_free(&variables);
    arena_free(&arena);
}

static void assert_image(const char *text, int space, double x, double y, double z) {
    Model model = model_from(text, NULL);
    const Graph *graph = model_graph(&model);
    assert_int_equal(graph->space, space);
    assert_point(affine_apply(&graph->maps[graph->named_count - 1].transform, vec(1, 2, 3)), x, y,
                 z);
    model_free(&model);
}

static void test_factors_compose_left_to_right(void **state) {
    (void)state;
    assert_image("map a = s(2) t(1, 0)", 2, 3, 4, 0);
    assert_image("map a = t(1, 0) s(2)", 2, 4, 4, 0);
    assert_image("map a = r(90) s(1, 3)", 2, -2, 3, 0);
    assert_image("map t = s(2)\nmap b = t t(1, 0) t", 2, 6, 8, 0);
    assert_image("map a = m(1, 2, 3, 4, 5, 6)", 2, 10, 17, 0);
    assert_image("map a = rx(90)", 3, 1, -3, 2);
    assert_image("map a = ry(90)", 3, 3, 2, -1);
    assert_image("map a = rz(90) s(2, 3)", 3, -4, 3, 3);
    assert_image("map a = t(0, 0, 1)\nmap b = s(2)", 3, 2, 4, 6);
    assert_image("map a = m(1,2,3, 4,5,6, 7,8,9, 10,11,12)", 3, 24, 43, 62);
}

static void test_overrides(void **state) {
    (void)state;
    static const char text[] = "let ratio = 0.5\nlet half = ratio / 2\nmap a = s(half)";
    Model model = model_from(text, &(ModelRequest){NULL, &(Parameter){"ratio", 0.8}, 1});
    assert_near(model_graph(&model)->maps[0].transform.row[0].x, 0.4);
    assert_near(model.parameters[0].value, 0.8);
    model_free(&model);
    assert_refused(text, &(ModelRequest){NULL, &(Parameter){"ration", 1}, 1},
                   "m has no 'let ration' to set; did you mean 'ratio'?");
}

static void test_weights(void **state) {
    (void)state;
    assert_graph("map a = s(.5) weight .6\nmap b = a\nmap c = a", "a0:0.6 b0:0.2 c0:0.2");
    assert_graph("map a = s(.5) weight 3\nmap b = a", "a0:3 b0");
    assert_graph("map a = s(.5) weight 0\nmap b = a\nlanguage b* | b* a b", "b0");
    assert_graph("map a = s(.5) weight 0\nmap b = a\nset P = P a\nset Q = Q b b | P b*", "b0");
}

static void test_errors_have_places(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"", "m has no maps"},
        {"mpa a = s(1)", "m:1:1: unknown statement 'mpa'; did you mean 'map'?"},
        {"a = s(1)", "m:1:1: a definition begins with 'map', 'set' or 'let'"},
        {"map a s(1)", "m:1:7: expected '=', found 's'"},
        {"map a =\n", "m:1:8: expected a factor such as s(0.5), r(45) or t(0, 1), found the end"},
        {"map a = s(0.5\nmap b = s(1)", "m:1:10: this '(' is never closed"},
        {"map a = s(1 2)", "m:1:13: expected ')', found '2'"},
        {"map a = t(1)", "m:1:9: t takes 2 or 3 numbers, not 1"},
        {"map a = r(22,5)", "m:1:13: r takes 1 number, not 2; if this is a decimal comma"},
        {"let k = 0,5", "m:1:10: let takes 1 number, not 2; if this is a decimal comma"},
        {"map a = q(1)", "m:1:9: unknown factor 'q'"},
        {"let size = 1\nmap a = s(sise)", "m:2:11: unknown name 'sise'; did you mean 'size'?"},
        {"map a = s(1/0)", "m:1:11: this value is infinite"},
        {"map a = s(min(sqrt(-1), 1))", "m:1:11: this value is not a real number"},
        {"map a = s(1e200) s(1e200)", "m:1:5: this map has an infinite coefficient"},
        {"map a = s(1) wieght 1",
         "m:1:14: no earlier map is named 'wieght'; did you mean 'weight'?"},
        {"map a = s(1) weight 0", "m:1:5: the language is empty: every map has weight 0"},
        {"map a = s(1) weight -1", "m:1:21: a weight cannot be negative"},
        {"map a = s(1) color \"#12\"",
         "m:1:20: a colour is \"#rgb\", \"#rrggbb\" or a name of CSS"},
        {"map a = s(1) color #fff", "m:1:19: expected a colour such as \"#7c4\", found the end of "
                                    "the line; outside quotes, # starts a comment"},
        {"map a = s(1) $", "m:1:14: this character has no meaning here"},
        {"title \"open", "m:1:7: this string has no closing quote"},
        {"camera fov 200", "m:1:12: fov takes degrees"},
        {"camera centre 0, 0", "m:1:8: unknown camera setting 'centre'; did you mean 'center'?"},
        {"fov 40", "m:1:1: fov belongs after 'camera'"},
        {"spp 40", "m:1:1: a model cannot set spp; use --spp"},
        {TREE_MAPS "map a = b", "m:5:5: there is already a map named 'a'"},
        {TREE_MAPS "language ab*", "m:5:10: unknown map 'ab'; put spaces between the maps"},
        {TREE_MAPS "language a |", "m:5:13: expected a name, '.' or '(', found the end"},
        {TREE_MAPS "language a{3,2}", "m:5:11: the first count, 3, is above the second, 2"},
        {TREE_MAPS "language a{1.5}", "m:5:12: a repeat count is a whole number"},
        {TREE_MAPS "language a+ & b+", "m:5:1: the language is empty"},
        {TREE_MAPS "language a* | b*", "m:5:1: the language lacks the prefix property"},
        {TREE_MAPS "language a*\nlanguage b*", "m:6:1: a model has only one 'language'"},
        {TREE_MAPS "language a*\nset A = A a", "m:6:1: a model cannot have both 'language' and"},
        {TREE_MAPS "set A = A", "m:5:5: the set 'A' is empty"},
        {TREE_MAPS "set A = B a*\nset B = B", "m:5:5: the set 'A' is empty"},
        {TREE_MAPS "set A = a A", "m:5:9: a term must begin with a set or a primitive"},
        {TREE_MAPS "set A = A A", "m:5:11: 'A' is a set, which can only begin a term"},
        {TREE_MAPS "set Stem = Stme a", "m:5:12: unknown set 'Stme'; did you mean 'Stem'?"},
        {TREE_MAPS "set A = A a\nstart 0, 0", "m:6:1: sets have no 'start'"},
        {"set A = segment(0, 0, 1)", "m:1:9: segment takes 4 or 6 numbers, not 3"},
        {"set A = polygon(0,0; 1,1; 1,0; 0,2)", "m:1:9: this polygon crosses itself"},
        {TREE_MAPS "automaton {\np -> p a\n}", "m:6:8: expected ':', found 'a'"},
        {TREE_MAPS "automaton {\np -> p : a\nstart 0, 0", "m:5:11: this '{' is never closed"},
        {TREE_MAPS "automaton {\nfinal q\np -> p : a\n}", "m:6:7: no transition has the state 'q'"},
        {TREE_MAPS "automaton {\np -> p : a 0,7\n}", "m:6:13: a map takes 1 number; if this is a"},
        {TREE_MAPS "language a{10001}", "m:5:12: this count is past the limit of 10000 repeats"},
        {TREE_MAPS "language .{30} a .*",
         "m:5:1: making the automaton deterministic passes the limit of 65536 states"},
        {TREE_MAPS "language (a{9999}){9999}", "m:5:1: building the automaton passes the limit"},
        {TREE_MAPS "language (a{9000} b{9000})*",
         "m:5:1: the model needs 18000 states, past the limit of 16384"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, cases[i][1]);
}

static void test_start_of_one_number(void **state) {
    (void)state;
    Model model = model_from("map f(x) = x / 2\nlanguage f{2}\nstart -3", NULL);
    assert_int_equal(model_formulas(&model)->space, 1);
    const Graph *graph = model.words;
    assert_point(affine_apply(&graph->maps[graph->map_count - 1].transform, vec(-3, 0, 0)), -3, 0,
                 0);
    model_free(&model);
    assert_refused("map f(x, y) = (y, x)\nstart 1", NULL,
                   "m:2:1: start takes 2 or 3 numbers, not 1");
    assert_refused("map a = s(0.5)\nstart 1", NULL, "m:2:1: start takes 2 or 3 numbers, not 1");
}

static void test_nesting_is_limited(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"let x = ", "(", "m:1:209: nesting is past the limit"},
        {"let x = ", "-", "m:1:209: nesting is past the limit"},
        {"language ", "(", "m:1:210: nesting is past the limit"},
        {"language a", "*", "m:1:212: nesting is past the limit"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        text_printf(&text, "%s", cases[i][0]);
        for (int k = 0; k < 100000; k++)
            text_add(&text, cases[i][1], 1);
        assert_refused(text.bytes, NULL, cases[i][2]);
        text_free(&text);
    }
}

static Text frozen(const char *name) {
    Text path = {0}, text = {0};
    Error error;
    text_printf(&path, TESTS_DIR "/frozen/%s.frond", name);
    assert_true(file_read(path.bytes, SOURCE_MAX_BYTES, &text, &error));
    text_free(&path);
    return text;
}

static void test_frozen_samples(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"expression", "a1:0.1 b1:0.1 c0:0.4 d0:0.4; a1:0.1 b1:0.1"},
        {"automaton", "b1:0.2; a0 a1:0.7 b1:0.1 =2; point"},
        {"sets", "a1 b2 =3; a1 b4 =3; a5 =6 =7; segment; a5 =6; box; point; triangle"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = frozen(cases[i][0]);
        assert_graph(text.bytes, cases[i][1]);
        text_free(&text);
    }
    Text text = frozen("expression");
    Model model = model_from(text.bytes, NULL);
    assert_string_equal(model.title, "A \"frozen\" sample");
    assert_string_equal(model.caption, "Two strings make one \\ line.");
    assert_string_equal(model.settings.palette, "#123 #f80");
    assert_string_equal(model.settings.address, "a b");
    assert_point(model.settings.center, 0, 0.5, 0);
    assert_near(model.settings.exposure, -1);
    assert_int_equal(model.settings.coloring, COLORING_STATE);
    assert_false(settings_has(&model.settings, SETTING_EYE));
    assert_true(model_graph(&model)->maps[1].has_color && !model_graph(&model)->maps[2].has_color);
    model_free(&model);
    text_free(&text);
}

/* Cut short anywhere, a model is read or refused with a message. */
static void test_truncated_models(void **state) {
    (void)state;
    static const char *const names[] = {"expression", "automaton", "sets"};
    for (int i = 0; i < COUNT_OF(names); i++) {
        Text text = frozen(names[i]);
        for (size_t length = 0; length < text.length; length++) {
            Model model;
            Error error = {0};
            if (model_parse(&model, "m", text.bytes, length, NULL, &error))
                model_free(&model);
            else
                assert_true(error.placed || strstr(error.message, "has no maps"));
        }
        text_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_arithmetic),
        cmocka_unit_test(test_formulas_keep_their_variables),
        cmocka_unit_test(test_factors_compose_left_to_right),
        cmocka_unit_test(test_overrides),
        cmocka_unit_test(test_weights),
        cmocka_unit_test(test_errors_have_places),
        cmocka_unit_test(test_start_of_one_number),
        cmocka_unit_test(test_nesting_is_limited),
        cmocka_unit_test(test_frozen_samples),
        cmocka_unit_test(test_truncated_models),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
