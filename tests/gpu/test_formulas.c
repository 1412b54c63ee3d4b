/* Formula maps on the device, against closed forms, the host's arithmetic and the cut. */
#include "formula_layouts.h"
#include "gpu/render.h"
#include "kinds/formula/glsl.h"
#include "kinds/formula/kind.h"
#include "kinds/formula/walkers.h"
#include "render/renderer.h"
#include "support/parsing.h"

#include <stdio.h>
#include <string.h>

/* The largest gap between a row's distribution function and `law`, over the range that it shows. */
static double law_gap(const char *model, double low, double high, double (*law)(double)) {
    TestImage row = render_values(model, "--size 200x1 --center %g,0 --width %g --spp 20000",
                                  (low + high) / 2, high - low);
    double below = 0, total = test_image_sum(&row), gap = 0;
    assert_true(total > 0);
    for (int i = 0; i < row.width; i++) {
        below += row.values[i] / total;
        gap = double_max(fabs(below - law(low + (high - low) * (i + 1) / row.width)), gap);
    }
    test_image_free(&row);
    return gap;
}

static double uniform_law(double x) {
    return clamp((x + 2) / 4, 0, 1);
}

static double arcsine_law(double x) {
    return 2 / PI * asin(sqrt(clamp(x, 0, 1)));
}

static double normal_law(double x) {
    return 0.5 * erfc(-x / sqrt(2));
}

static void test_stationary_laws(void **state) {
    (void)state;
    assert_at_most(law_gap("chain-uniform", -2.5, 2.5, uniform_law), 0.002, "uniform");
    assert_at_most(law_gap("chain-arcsine", 0, 1, arcsine_law), 0.002, "arcsine");
    assert_at_most(law_gap("map f(x) = 0.6 * x + e with e ~ normal(0, 0.8)", -6, 6, normal_law),
                   0.002, "autoregression");
    assert_at_most(law_gap("map f(x) = 4 * x * (1 - x)", 0, 1, arcsine_law), 0.005, "logistic");
}

/* With arrivals at rate l and services at rate m, 1 - l / m wait not at all, and the mean wait is
 * l / (m (m - l)). */
static void test_the_queue(void **state) {
    (void)state;
    TestImage row =
        render_values("chain-queue", "--set arrivals=1.5 --set services=2 --size 4000x1 "
                                     "--center 20,0 --width 40 --spp 4000");
    double mean = 0, total = test_image_sum(&row);
    for (int i = 1; i < row.width; i++)
        mean += row.values[i] / total * (i + 0.5) * 0.01;
    assert_at_most(fabs(mean / (1.5 / (2 * 0.5)) - 1), 0.01, "the mean wait");
    assert_at_most(fabs(row.values[0] / total - 0.25), 0.01, "no wait");
    test_image_free(&row);
}

/* The affine map puts every point at (-1.5, 0.7), so all that is shown is the formula's value
 * there, which must land in the middle pixel of a close view of the host's answer. */
static void test_the_device_agrees_with_the_host(void **state) {
    (void)state;
    static const char *const formulas[] = {
        "x^2 - x^3",
        "x^5 + x^-2 + x^4",
        "y^x + 2^y^2 + 0^0 - y^2",
        "sin(100 * x) / y",
        "cos(1000 * y) - - x",
        "tan(40 * x) * abs(x)",
        "exp(x) + log(y)",
        "sqrt(y) - pi",
        "min(x, y, 1) - max(x, y) * 3",
        "x - y - 1 / y / x",
        "atan2(x, y) / 90 + atan(x) / 90",
        "asin(y) / 90 - acos(-y) / 45",
        "sinh(x) + cosh(y) * tanh(x)",
        "floor(x) + ceil(y) / 3 + round(y) / 7 + trunc(x) / 11",
        "mod(x, y) + sign(x) / 3",
        "pow(y, x) + hypot(x, y) + clamp(x, -1, y)",
        "if(x < y and not y > 1, 1, 2) + if(x >= y or y <= 0, 0.25, 0.5)"};
    for (int i = 0; i < COUNT_OF(formulas); i++) {
        char text[256];
        snprintf(text, sizeof text,
                 "map f(x, y) = (%s, x)\nmap put = s(0) t(-1.5, 0.7)\nset P = P put\nshow P f\n",
                 formulas[i]);
        Model model = model_from(text, NULL);
        Vec3 image =
            formula_system_apply(model_formulas(&model), 0, vec(-1.5, 0.7, 0), &(Random){0});
        TestImage rendered =
            render_values(text, "--size 3x3 --center %.17g,%.17g --width 0.001", image.x, image.y);
        if (!(rendered.values[4] > 0) || test_image_lit(&rendered) != 1)
            fail_msg("%s is not %g on the device", formulas[i], image.x);
        test_image_free(&rendered);
        model_free(&model);
    }
}

#define AFFINE "map a = s(0.5)\nmap b = s(0.5) t(0.5, 0)\nmap c = s(0.5) r(90) t(0.5, 0.5)"
#define FORMULAS                                                                                   \
    "map a(x, y) = (x / 2, y / 2)\nmap b = s(0.5) t(0.5, 0)\n"                                     \
    "map c(x, y) = (0.5 - y / 2, 0.5 + x / 2)"

static void pair_compare(const char *affine, const char *formulas, const char *rest,
                         const char *camera, double limit) {
    char texts[2][512];
    snprintf(texts[0], sizeof texts[0], "%s%s\n", affine, rest);
    snprintf(texts[1], sizeof texts[1], "%s%s\n", formulas, rest);
    TestImage cut = render_values(texts[0], "%s --spp 200", camera);
    TestImage walked = render_values(texts[1], "%s --spp 200", camera);
    assert_same_support(&cut, &walked, 1.5, rest);
    if (limit > 0)
        assert_at_most(test_image_difference(&cut, &walked, 8), limit, rest);
    test_image_free(&cut);
    test_image_free(&walked);
}

static void test_affine_formulas_equal_the_cut(void **state) {
    (void)state;
    static const char *const flat = "--center 0.5013,0.5007 --width 1.3";
    static const char *const measures[] = {
        "", " weight 0.5", "\nlanguage (a | b c | c a)*",
        "\nautomaton {\ninitial p\np -> p : a 0.3\np -> q : b 0.7\nq -> p : a 0.4 c 0.6\n}"};
    for (int i = 0; i < COUNT_OF(measures); i++)
        pair_compare(AFFINE, FORMULAS, measures[i], flat, 0.01);
    /* Between components the shares are a matter of taste, but no part may be missing. */
    pair_compare(AFFINE, FORMULAS, "\nlanguage (a|b)* (b|c)*", flat, 0);
    pair_compare(AFFINE, FORMULAS, "\nlanguage (a|b)* (b|c){4}", flat, 0);
    pair_compare(AFFINE, FORMULAS, "\nset A = A (a|b)\nset B = B (a|c) | segment(1, 0, 1, 1)", flat,
                 0);
    pair_compare("map d = s(0.5) t(0, 0, 0.5)\n" AFFINE,
                 "map d(x, y, z) = (x / 2, y / 2, z / 2 + 0.5)\n" AFFINE, "\nstyle glow",
                 "--eye 1.5,1.2,2 --target 0.4,0.4,0.4", 0.02);
}

static void test_a_window_is_a_part_of_the_whole(void **state) {
    (void)state;
    TestImage whole = render_values("formula-silk", "--size 64x64 --spp 16");
    TestScene setup;
    test_scene_open(&setup, "formula-silk", "--size 64x64");
    Renderer renderer;
    renderer_open(&renderer, test_gpu(), &setup.scene);
    setup.view.window = (Box){24, 40, 16, 16};
    renderer_begin(&renderer, &(RenderRequest){setup.view, PURPOSE_VALUES});
    renderer_add(&renderer, 16 * 16 * 16);
    float part[16 * 16];
    renderer_read_values(&renderer, part);
    double gap = 0, total = 0;
    for (int i = 0; i < COUNT_OF(part); i++) {
        gap += fabsf(part[i] - whole.values[(40 + i / 16) * 64 + 24 + i % 16]);
        total += part[i];
    }
    assert_at_most(gap / total, 1e-3, "a window");
    renderer_close(&renderer);
    test_scene_close(&setup);
    test_image_free(&whole);
}

static Text shader_from(const char *text) {
    Model model = model_from(text, NULL);
    Text shader = {0};
    glsl_write(model_formulas(&model), (WalkVariant){0}, &shader);
    model_free(&model);
    return shader;
}

static void test_numbers_do_not_change_the_shader(void **state) {
    (void)state;
    Text first = shader_from("map a = s(1) r(0) julian(1, power = 2, dist = 1) + blur(0) weight 1\n"
                             "map b = t(0, 0) curl(1, c1 = 0, c2 = 0) weight 1\n"
                             "final = spherical(1)\n");
    Text second =
        shader_from("map a = s(0.3) r(70) julian(0.4, power = -7, dist = 3) + blur(0.2) weight 5\n"
                    "map b = t(2, 1) curl(0.5, c1 = 0.1, c2 = 0.7) weight 2\n"
                    "final = spherical(0.25)\n");
    assert_string_equal(text_string(&first), text_string(&second));
    text_free(&first);
    text_free(&second);
}

static void test_only_structure_reaches_the_shader(void **state) {
    (void)state;
    Text plain = shader_from("map f(x, y) = (sin(x) ^ 5 + u, min(y * 0.5, v)) "
                             "with u ~ normal(0, 1), v ~ exponential(u)\n");
    Text hostile = shader_from(
        "title \"*/ } void main() {\"\nlet discard = 7 # #include\n"
        "map main(gl_Position, état) = (sin(gl_Position) ^ discard + pass, min(état * 1e300, t0)) "
        "with pass ~ normal(4, 5), t0 ~ exponential(pass)\n");
    assert_string_equal(text_string(&plain), text_string(&hostile));
    Text source = {0};
    assert_true(program_source(walker_programs, STAGE_COMPUTE, 64, text_string(&hostile), &source));
    FILE *validator = popen("glslangValidator --stdin -l -S comp", "w");
    assert_non_null(validator);
    fputs(text_string(&source), validator);
    assert_int_equal(pclose(validator), 0);
    text_free(&plain);
    text_free(&hostile);
    text_free(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_stationary_laws),
        cmocka_unit_test(test_the_queue),
        cmocka_unit_test(test_the_device_agrees_with_the_host),
        cmocka_unit_test(test_affine_formulas_equal_the_cut),
        cmocka_unit_test(test_a_window_is_a_part_of_the_whole),
        cmocka_unit_test(test_numbers_do_not_change_the_shader),
        cmocka_unit_test(test_only_structure_reaches_the_shader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
