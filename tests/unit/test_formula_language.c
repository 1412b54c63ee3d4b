#include "formats/formats.h"
#include "kinds/affine/model.h"
#include "kinds/formula/kind.h"
#include "model/reading/library.h"
#include "support/marked.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

/* Keeps a model from becoming an affine one. */
#define CURVED "\nmap curved(x, y) = (x^2, y)\n"
#define HALF "map half = s(0.5)\n"

/* The point at which maps are tried. */
static const double X = 0.3, Y = -0.7, Z = 0.4;

typedef struct {
    const char *formula;
    double value;
} Evaluation;

/* Where the model's last map takes the point. */
static Vec3 image_of(const char *statements) {
    Text text = {0};
    text_printf(&text, "%s" CURVED, statements);
    Model model = model_from(text.bytes, NULL);
    const FormulaSystem *system = model_formulas(&model);
    assert_non_null(system);
    Vec3 image =
        formula_system_apply(system, system->graph.named_count - 2, vec(X, Y, Z), &(Random){0});
    model_free(&model);
    text_free(&text);
    return image;
}

/* Each formula is tried in a map, which is compiled, and in a let, which is interpreted. */
static void assert_values(const char *before, const Evaluation *cases, int count) {
    for (const Evaluation *one = cases; one < cases + count; one++) {
        Text map = {0}, let = {0};
        text_printf(&map, "%s\nmap f(x, y) = (%s, 0)", before, one->formula);
        text_printf(&let, "%s\nlet x = %g\nlet y = %g\nlet v = %s\n" HALF, before, X, Y,
                    one->formula);
        Model model = model_from(let.bytes, NULL);
        double found[] = {image_of(map.bytes).x, model.parameters[model.parameter_count - 1].value};
        for (int i = 0; i < COUNT_OF(found); i++)
            if (!(fabs(found[i] - one->value) <= 1e-12 * (1 + fabs(one->value))))
                fail_msg("%s is %.17g in a %s, not %.17g", one->formula, found[i],
                         i ? "let" : "map", one->value);
        model_free(&model);
        text_free(&map);
        text_free(&let);
    }
}

static void test_operators(void **state) {
    (void)state;
    const Evaluation cases[] = {
        {"x + y * 2", X + Y * 2}, {"(x + y) * 2", (X + Y) * 2},
        {"1 - x - y", 1 - X - Y}, {"1 / x / y", 1 / X / Y},
        {"-y^2", -Y * Y},         {"y^3", Y * Y * Y},
        {"x^y", pow(X, Y)},       {"x^-2", 1 / (X * X)},
        {"x^2^3", pow(X, 8)},     {"y^4", pow(Y, 4)},
        {"+x - -y", X + Y},       {"pi * x", PI * X},
    };
    assert_values("", cases, COUNT_OF(cases));
}

static void test_built_in_functions(void **state) {
    (void)state;
    const Evaluation cases[] = {
        {"sqrt(x)", sqrt(X)},
        {"exp(y)", exp(Y)},
        {"log(x)", log(X)},
        {"pow(x, y)", pow(X, Y)},
        {"abs(y)", -Y},
        {"abs(x)", X},
        {"sign(x)", 1},
        {"sign(y)", -1},
        {"sign(x - x)", 0},
        {"floor(y)", -1},
        {"floor(-y)", 0},
        {"ceil(x)", 1},
        {"ceil(y)", 0},
        {"round(y)", -1},
        {"round(x)", 0},
        {"round(2.5)", 3},
        {"round(-2.5)", -2},
        {"trunc(y - 1)", -1},
        {"trunc(1 - y)", 1},
        {"mod(y, x)", Y + 3 * X},
        {"mod(x, y)", X + Y},
        {"mod(7, 4)", 3},
        {"clamp(y, 0, 1)", 0},
        {"clamp(x, 0, 1)", X},
        {"clamp(x, -1, y)", Y},
        {"min(x, y)", Y},
        {"min(y, x, 1)", Y},
        {"max(x, y)", X},
        {"max(x, y, 0, 2)", 2},
        {"hypot(x, y)", hypot(X, Y)},
        {"hypot(x, y, 2)", sqrt(X * X + Y * Y + 4)},
        {"sinh(y)", sinh(Y)},
        {"cosh(y)", cosh(Y)},
        {"tanh(y)", tanh(Y)},
        {"asinh(y)", asinh(Y)},
        {"acosh(1 + x)", acosh(1 + X)},
        {"atanh(y)", atanh(Y)},
    };
    assert_values("", cases, COUNT_OF(cases));
    assert_values("angles radians", cases, COUNT_OF(cases));
    assert_true(isnan(image_of("map f(x, y) = (min(sqrt(y), 1), 0)").x));
    assert_true(isnan(image_of("map f(x, y) = (clamp(log(y), 0, 1), 0)").x));
}

static void assert_angle_unit(const char *before, double unit) {
    const Evaluation cases[] = {
        {"sin(y)", sin(Y * unit)},
        {"cos(y)", cos(Y * unit)},
        {"tan(y)", tan(Y * unit)},
        {"asin(y)", asin(Y) / unit},
        {"acos(y)", acos(Y) / unit},
        {"atan(y)", atan(Y) / unit},
        {"atan2(y, -x)", atan2(Y, -X) / unit},
    };
    assert_values(before, cases, COUNT_OF(cases));
}

static void test_angles(void **state) {
    (void)state;
    assert_angle_unit("", PI / 180);
    assert_angle_unit("angles radians", 1);
    assert_angle_unit("angles radians\nangles degrees", PI / 180);
    /* A function keeps the unit that it was defined under, and so does the library. */
    assert_values("function f(a) = sin(a)\nangles radians", &(Evaluation){"f(30)", 0.5}, 1);
    assert_point(image_of("map f = sinusoidal"), sin(X), sin(Y), 0);
    assert_point(image_of("angles radians\nmap f = r(90)"), -Y, X, 0);
}

static void test_conditions(void **state) {
    (void)state;
    static const struct {
        const char *condition;
        bool holds;
    } cases[] = {
        {"y < x", true},
        {"x < x", false},
        {"x <= x", true},
        {"x <= y", false},
        {"x > y", true},
        {"x > x", false},
        {"x >= x", true},
        {"y >= x", false},
        {"x == 0.3", true},
        {"x = y", false},
        {"x != y", true},
        {"x != x", false},
        {"x > 0 and y < 0", true},
        {"x > 0 && y > 0", false},
        {"x < 0 and y < 0", false},
        {"x < 0 or y < 0", true},
        {"x > 0 || y > 0", true},
        {"x < 0 or y > 0", false},
        {"not x < 0", true},
        {"not not x < 0", false},
        {"not x > 0 or y < 0", true},
        {"x > 0 or x < 0 and y > 0", true},
        {"(x > 0 or x < 0) and y > 0", false},
        {"(x + 1) * 2 > 2", true},
        {"if(y < 0, -y, y) > x", true},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text formula = {0};
        text_printf(&formula, "if(%s, x, y)", cases[i].condition);
        assert_values("", &(Evaluation){formula.bytes, cases[i].holds ? X : Y}, 1);
        text_free(&formula);
    }
    assert_values("", &(Evaluation){"if(y > 0, sqrt(y), 5)", 5}, 1);
}

static void test_functions(void **state) {
    (void)state;
    const Evaluation cases[] = {
        {"seven()", 7},
        {"less(x, y)", X - Y},
        {"less(swap(x, y))", Y - X},
        {"less(less(x, y), less(y, x))", 2 * (X - Y)},
        {"max(swap(x, y), -1)", X},
        {"mixed(x, y)", (Y - X) * (Y - X) + Y},
        {"shadow(x)", X + 1},
        {"k", 10},
    };
    assert_values("let k = 10\n"
                  "function seven() = k - 3\n"
                  "function less(a, b) = a - b\n"
                  "function swap(a, b) = (b, a)\n"
                  "function shadow(k) = (k) + 1\n"
                  "function mixed(a, b) = square + p\n"
                  "  with (p, q) = swap(a, b), gap = less(p, q),\n"
                  "  square = gap^2",
                  cases, COUNT_OF(cases));
    assert_point(image_of("function swap(a, b) = (b, a)\nmap f(x, y, z) = (z, swap(x, y))"), Z, Y,
                 X);
    /* The library has a function of this name, and keeps to its own. */
    assert_point(image_of("function product(a, b) = a * b\nmap f = curl(c1 = 0)"), X, Y, 0);
    assert_point(image_of("function product(a, b) = a * b\nmap f(x, y) = (product(x, y), 0)"),
                 X * Y, 0, 0);
}

/* A local is drawn once, however often it is used; each call draws afresh. */
static void test_random_functions(void **state) {
    (void)state;
    Model model = model_from("function noise() = u with u ~ uniform(0, 1)\n"
                             "map f(x, y) = (n - n, noise() - noise()) with n = noise()",
                             NULL);
    enum { DRAWS = 20000 };
    Random random = {0};
    double squares = 0;
    for (int i = 0; i < DRAWS; i++) {
        Vec3 image = formula_system_apply(model_formulas(&model), 0, vec(0, 0, 0), &random);
        assert_near(image.x, 0);
        squares += image.y * image.y;
    }
    assert_true(fabs(squares / DRAWS - 1.0 / 6) < 0.007);
    model_free(&model);
}

#define BEND "variation bend(x, y, k = 2, lift = 1 / 4) = (x + k * y^2, y + lift)\n"

static void test_variation_definitions(void **state) {
    (void)state;
    double bent = X + 2 * Y * Y;
    assert_point(image_of(BEND "map f = bend"), bent, Y + 0.25, 0);
    assert_point(image_of(BEND "map f = bend()"), bent, Y + 0.25, 0);
    assert_point(image_of(BEND "map f = bend(3)"), 3 * bent, 3 * (Y + 0.25), 0);
    assert_point(image_of(BEND "map f = bend(lift = 1)"), bent, Y + 1, 0);
    assert_point(image_of(BEND "map f = bend(2, lift = 0, k = 1)"), 2 * (X + Y * Y), 2 * Y, 0);
    assert_point(image_of(BEND "map f = bend(k = 0, amount = 2)"), 2 * X, 2 * Y + 0.5, 0);
    /* One that uses its amount is not multiplied by it. */
    assert_point(image_of("variation v(x, y) = (x + amount, y)\nmap f = v(3)"), X + 3, Y, 0);
    assert_point(image_of("variation v(x, y) = (u, y) with u = amount\nmap f = v(3)"), 3, Y, 0);
    assert_point(image_of("variation v(x, y, z) = (z, x, y)\nmap f = v(2)"), 2 * Z, 2 * X, 2 * Y);
    assert_point(image_of("variation swirl(x, y) = (y, x)\nmap f = swirl"), Y, X, 0);
}

static void test_chains(void **state) {
    (void)state;
    double sx = sin(X), sy = sin(Y);
    assert_point(image_of("map f = s(2) sinusoidal t(1, 0)"), sin(2 * X) + 1, sin(2 * Y), 0);
    assert_point(image_of("map f = t(1, 0) sinusoidal s(2)"), 2 * sin(X + 1), 2 * sy, 0);
    assert_point(image_of("map f = linear(2) sinusoidal"), sin(2 * X), sin(2 * Y), 0);
    assert_point(image_of("map f = linear(2) + sinusoidal(3)"), 2 * X + 3 * sx, 2 * Y + 3 * sy, 0);
    assert_point(image_of("map f = pre_sinusoidal(2) linear + linear3D post_sinusoidal(3)"),
                 3 * sin(4 * sx), 3 * sin(4 * sy), 0);
    assert_point(image_of("map g = s(2) sinusoidal\nmap f = t(1, 0) g g"), sin(2 * sin(2 * X + 2)),
                 sin(2 * sin(2 * Y)), 0);
    assert_point(image_of("map g(x, y) = (x * y, x)\nmap f = s(2) g t(0, 1)"), 4 * X * Y, 2 * X + 1,
                 0);
    assert_point(image_of("map g(x) = x^2\nmap f = g t(0, 0, 1)"), X * X, Y, Z + 1);
    /* In a sum, a planar variation passes z on with its amount; by itself it keeps z. */
    assert_point(image_of("map f = sinusoidal(2) + zscale(3)"), 2 * sx, 2 * sy, 5 * Z);
    assert_point(image_of("map f = pre_sinusoidal(2) t(0, 0, 0)"), 2 * sx, 2 * sy, Z);
    assert_point(image_of("map f = ztranslate(2)"), 0, 0, 2);
    assert_point(image_of("map f = post_ztranslate(2)"), X, Y, Z + 2);
    assert_point(image_of("variation v(x, y) = (y, 1) additive\nmap f = pre_v(2)"), X + 2 * Y,
                 Y + 2, 0);
}

static void test_finals(void **state) {
    (void)state;
    Model model = model_from(CURVED "final(x, y) = (x * y, y) color 1 speed 0.25\n"
                                    "final = t(1, 0) color 0.5\nfinal = s(2)",
                             NULL);
    const FormulaSystem *system = model_formulas(&model);
    Random random = {0};
    assert_point(code_apply(&system->final, vec(X, Y, 0), &random), 2 * (X * Y + 1), 2 * Y, 0);
    assert_point(formula_system_apply(system, 0, vec(X, Y, 0), &random), X * X, Y, 0);
    ColorBlend blend = formula_system_final_color(system);
    assert_near(1 - blend.speed, 0.75 * 0.5);
    assert_near(blend.speed * blend.position, 0.25 * 0.5 + 0.25);
    model_free(&model);

    enum { DRAWS = 20000 };
    model = model_from(HALF "final = t(1, 0) chance 0.25", NULL);
    assert_non_null(model_formulas(&model));
    double moved = 0;
    for (int i = 0; i < DRAWS; i++)
        moved += code_apply(&model_formulas(&model)->final, vec(0, 0, 0), &random).x;
    assert_true(fabs(moved / DRAWS - 0.25) < 0.015);
    model_free(&model);
}

static void test_colors_and_opacity(void **state) {
    (void)state;
    Model model = model_from("map a = swirl color 0.25\n"
                             "map b(x, y) = (u, y) speed 0.9 with u = x^2 color 1 opacity 0.5\n"
                             "map c = s(0.5) color \"#f00\" opacity 0\n",
                             NULL);
    const Map *maps = model.words->maps;
    assert_true(maps[0].has_blend && maps[1].has_blend && !maps[2].has_blend);
    assert_near(maps[0].blend.position, 0.25);
    assert_near(maps[0].blend.speed, 0.5);
    assert_near(maps[1].blend.position, 1);
    assert_near(maps[1].blend.speed, 0.9);
    assert_point(maps[2].color, 1, 0, 0);
    assert_point(vec(map_visibility(maps), map_visibility(maps + 1), map_visibility(maps + 2)), 1,
                 0.1, 0);
    model_free(&model);
}

static void test_loops(void **state) {
    (void)state;
    Model model = model_from("let a = 1\nlet b = 2\nloop b from -a to 2 * 180\n" HALF, NULL);
    assert_int_equal(model.loop_count, 1);
    assert_point(vec(model.loops->parameter, model.loops->from, model.loops->to), 1, -1, 360);
    assert_near(model.parameters[1].value, 2);
    model_free(&model);
}

/* These variations divide by 0 unless their parameters are given. */
static const char *needed_arguments(const char *name) {
    static const char *const needs[][2] = {{"mobius", ", re_a = 1, re_d = 1"},
                                           {"modulus", ", x = 1, y = 1"},
                                           {"perspective", ", dist = 2"}};
    for (int i = 0; i < COUNT_OF(needs); i++)
        if (strcmp(needs[i][0], name) == 0)
            return needs[i][1];
    return "";
}

/* Most of the points near the origin must have finite images, in each form. */
static void assert_variation_works(const char *prefix, const char *name) {
    enum { TRIES = 16 };
    Text text = {0};
    text_printf(&text, "map f = %s%s(0.8%s)" CURVED, prefix, name, needed_arguments(name));
    Model model = model_from(text.bytes, NULL);
    Random random = {0};
    int finite = 0;
    for (int i = 0; i < TRIES; i++)
        finite += isfinite(vec_length(formula_system_apply(
            model_formulas(&model), 0, vec(0.9 * cos(i + 1), 0.8 * sin(i + 1), Z), &random)));
    if (finite <= TRIES / 2)
        fail_msg("%s%s has %d finite images of %d", prefix, name, finite, TRIES);
    model_free(&model);
    text_free(&text);
}

static void test_library(void **state) {
    (void)state;
    Arena arena = {0};
    Names names = {0};
    library_list_variations(&arena, &names);
    assert_true(names.list.count > 99);
    for (int i = 0; i < names.list.count; i++) {
        const char *name = names.list.items[i];
        assert_int_equal(names_find(&names, name), i);
        assert_variation_works("", name);
        if (!variation_prefix_length(name)) {
            assert_variation_works("pre_", name);
            assert_variation_works("post_", name);
        }
    }
    names_free(&names);
    arena_free(&arena);
}

static void test_affine_chains(void **state) {
    (void)state;
    Model model = model_from("map a = t(1, 0) linear(0.25) + linear3D(0.25) r(90)\n"
                             "final = s(2, 4) t(1, 1) color 1",
                             NULL);
    assert_null(model_formulas(&model));
    /* The map is seen through the final one: the image of F(p) is F(a(p)). */
    const Graph *graph = model_graph(&model);
    assert_point(affine_apply(&graph->maps->transform, vec(2 * X + 1, 4 * Y + 1, 0)), 1 - Y,
                 2 * (X + 1) + 1, 0);
    assert_near(graph->final_blend.speed, 0.5);
    model_free(&model);
    static const char *const others[] = {"map a = linear(0.5) + swirl(0.1)", HALF "final = swirl",
                                         HALF "final = s(1, 0)", "map a = pre_blur linear(0.5)",
                                         HALF "map b = linear(1.5) t(1, 0) weight 0.01"};
    for (int i = 0; i < COUNT_OF(others); i++) {
        model = model_from(others[i], NULL);
        if (!model_formulas(&model))
            fail_msg("affine: %s", others[i]);
        model_free(&model);
    }
}

/* A shader is compiled for the steps, so no value of a number may change them. */
static void test_numbers_leave_the_steps_alone(void **state) {
    (void)state;
    Model model = model_from("map a = s(1) julian(1, power = 1) + curl(0, c1 = 0)\n"
                             "map b = r(20) julian(0.3, power = 5) + curl(2, c2 = 3)\n"
                             "map c = r(20) julian(0.3, power = 5) + swirl(2)\n",
                             NULL);
    const int *structures = model_formulas(&model)->structures;
    assert_int_equal(structures[0], structures[1]);
    assert_int_not_equal(structures[1], structures[2]);
    model_free(&model);
}

static void test_errors_have_places(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"angles @turns", "expected 'degrees' or 'radians'"},
        {"map f(x) = @atan3(x)", "unknown name 'atan3'"},
        {"map f(x) = @atan2(x)", "atan2 takes 2 numbers, not 1"},
        {"map f(x) = @sin(0,5)", "sin takes 1 number, not 2; write a decimal comma"},
        {"map f(x) = @max(x)", "max takes 2 or more numbers"},
        {"map f(x) = if(@x, 1, 2)", "if takes a condition first"},
        {"map f(x) = @if(x > 0, 1)", "if takes 3 numbers, not 2"},
        {"map f(x, y) = @x", "a map of 2 coordinates needs 2 formulas, not 1"},
        {"map f@(x, y, z, w) = x", "a map has at most 3 coordinates"},
        {"let a = @acos(2)", "this value is not a real number"},
        {"function @sin(a) = a", "there is already a function named 'sin'"},
        {"function f(a) = a\nfunction @f(b) = b", "there is already a function named 'f'"},
        {"function f(a) = @f(a)", "unknown name 'f'"},
        {"function f(a, @a) = a", "'f' already has a variable 'a'"},
        {"function f(a) = a with @a = 1", "'f' already has a variable 'a'"},
        {"function f(@with) = 1", "'with' is a keyword"},
        {"function f(a) = u with u = @v, v = a", "'v' is used here before it is defined"},
        {"function f(a) = u with (u, v) = @a", "this gives 1 number for 2 names"},
        {"function f(a) = u with u ~ @gamma(1)", "unknown distribution 'gamma'"},
        {"function f(a) = a\nlet b = @f(1, 2)", "f takes 1 number, not 2"},
        {"function f(a) = (a, a)\nlet b = 1 + @f(1)", "'f' gives 2 numbers, where one is needed"},
        {"function f() = u with u ~ uniform(0, 1)\nlet b = @f()", "'f' draws random numbers"},
        {"variation @s(x, y) = (x, y)", "there is already a variation or factor named 's'"},
        {"variation v@(x) = x", "a variation takes 2 or 3 coordinates"},
        {"variation v@(x, y) = x", "a variation needs a formula for each of its coordinates"},
        {"variation v(x, y, a = 1, b@) = (x, y)", "expected '='"},
        {"map f = s(1) @sphericl(1)", "unknown factor 'sphericl'"},
        {"map f = linear + @s(2)", "'s' is an affine factor, which cannot be part of a sum"},
        {"map f = curl(@c3 = 1)", "curl has no parameter 'c3'; it has amount, c1, c2"},
        {"map f = curl(1, @2)", "expected a parameter's name"},
        {"map f = curl(c1 = 1, @c1 = 2)", "'c1' is given twice"},
        {"map f = curl(1, @amount = 2)", "'amount' is given twice"},
        {"map f = linear + @pre_blur", "'pre_blur' acts by itself"},
        {"map f = @post_curl + linear", "'post_curl' acts by itself"},
        {"map f = swirl @chance 1", "a map that is not final has no chance"},
        {"map f = swirl speed 1 @speed 0", "this map already has a speed"},
        {"map f = swirl opacity @-1", "opacity takes a number from 0 to 10, not -1"},
        {"map f = swirl color @1001", "color takes a number from -1000 to 1000"},
        {HALF "final = swirl @weight 1", "a final map has no weight"},
        {HALF "final = swirl chance @2", "chance takes a number from 0 to 1"},
        {"loop @a from 0 to 1", "there is no 'let a' above this loop"},
        {"let a = 0\nloop a from 0 @until 1", "expected 'to'"},
        {"let a = 0\nloop a from 0 to 1\nloop @a from 0 to 2", "'a' already has a loop"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused_at(cases[i][0], cases[i][1]);
}

/* Each function calls the one before four times, so g6 runs about 15000 operations. */
#define GROWING                                                                                    \
    "function g0(a) = sin(a)\nfunction g1(a) = g0(g0(g0(g0(a))))\n"                                \
    "function g2(a) = g1(g1(g1(g1(a))))\nfunction g3(a) = g2(g2(g2(g2(a))))\n"                     \
    "function g4(a) = g3(g3(g3(g3(a))))\nfunction g5(a) = g4(g4(g4(g4(a))))\n"                     \
    "function g6(a) = g5(g5(g5(g5(a))))\n"

static void test_limits(void **state) {
    (void)state;
    static const Limit limits[] = {
        {HALF "function f(a", ", a$", ") = a", 31, "limit of 32 parameters"},
        {HALF "function f(a) = (a", ", a", ")", 7, "limit of 8 results"},
        {"map f(x) = v0 with v0 = x", ", v$ = v`", "", 95, "limit of 96 local values"},
        {"map f(x) = x with v = 1", ", u$ ~ normal(0, 1)", "", 16, "limit of 16 random numbers"},
        {HALF "function f0(a) = a\n", "function f$(a) = f`(a)\n", "", 16, "limit of 16 levels"},
        {HALF GROWING "function f(a) = a", " + g6(a)", "", 2, "limit of 32768 operations"},
        {HALF "let v = max(1", ", 1", ")", 1279, "limit of 1280 open numbers"},
        {HALF, "function f$(a) = a\n", "", 1024, "limit of 1024 functions"},
        {HALF, "variation v$(x, y) = (y, x)\n", "", 1024, "limit of 1024 variations"},
        {"", "map f$(x) = x / $\n", "", 64, "limit of 64 formula maps"},
        {"map f(x) = -x", " + x", "", 2047, "limit of 4096 numbers and operations"},
        {"map f = sinusoidal", " + sinusoidal", "", 255, "limit of 256 variations"},
        {"map f =", " sinusoidal", "", 256, "limit of 256 factors"},
        {HALF, "final = swirl\n", "", 8, "limit of 8 final maps"},
        {HALF, "let a$ = 0\nloop a$ from 0 to 1\n", "", 256, "limit of 256 loops"},
        {GROWING "map f(x) = g6(x)\nmap g = f", " f", "", 0, "limit of 8192 operations"},
    };
    for (int i = 0; i < COUNT_OF(limits); i++)
        assert_limit(&limits[i]);
}

static void assert_past_limit(const char *head, const char *item, int count, const char *message) {
    Text text = text_repeating(head, item, count, "");
    Model model;
    Error error = {0};
    assert_false(model_parse(&model, "m", text.bytes, text.length, &(ModelRequest){0}, &error));
    if (!error.placed || !strstr(error.message, message))
        fail_msg("\"%s\" lacks a place, or \"%s\"", error.message, message);
    text_free(&text);
}

/* Short texts that would otherwise take long to read. */
static void test_limits_of_work(void **state) {
    (void)state;
    assert_past_limit(GROWING, "let a$ = g6(1)\n", 1200, "limit of 16777216 operations in all");
    assert_past_limit(GROWING "map f(x) = g6(x)\n", "map m$ = f\n", 100, "limit of 1048576");
    assert_past_limit(GROWING "map f(x) = g5(x)\nmap m0 = f\n", "map m$ = m` f\n", 6,
                      "16384 in all");
    assert_past_limit("map f(x) = ", "if(x > 0, 1, ", 1000, "limit of 200");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_operators),
        cmocka_unit_test(test_built_in_functions),
        cmocka_unit_test(test_angles),
        cmocka_unit_test(test_conditions),
        cmocka_unit_test(test_functions),
        cmocka_unit_test(test_random_functions),
        cmocka_unit_test(test_variation_definitions),
        cmocka_unit_test(test_chains),
        cmocka_unit_test(test_finals),
        cmocka_unit_test(test_colors_and_opacity),
        cmocka_unit_test(test_loops),
        cmocka_unit_test(test_library),
        cmocka_unit_test(test_affine_chains),
        cmocka_unit_test(test_numbers_leave_the_steps_alone),
        cmocka_unit_test(test_errors_have_places),
        cmocka_unit_test(test_limits),
        cmocka_unit_test(test_limits_of_work),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
