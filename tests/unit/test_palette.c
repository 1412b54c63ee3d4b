#include "base/color.h"
#include "model/palette/palette.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

static void assert_color(Vec3 color, const char *expected) {
    char text[8];
    color_format(color, text);
    assert_string_equal(text, expected);
}

static bool parse(Palette *palette, const char *text, Error *error) {
    return palette_parse(palette, &(Source){"p", text, strlen(text)}, NULL, error);
}

static Palette parsed(const char *text) {
    Palette palette = {0};
    Error error;
    if (!parse(&palette, text, &error))
        fail_msg("%s", error.message);
    return palette;
}

static void test_built_in_palettes_glow(void **state) {
    (void)state;
    assert_string_equal(palette_name(0), "aurora");
    const char *name;
    for (int i = 0; (name = palette_name(i)); i++) {
        Palette palette;
        Error error;
        assert_true(palette_load(&palette, name, &error));
        if (strcmp(name, "mono") == 0)
            continue;
        for (int j = 0; j < PALETTE_SIZE; j++) {
            Vec3 lab = color_to_oklab(palette.colors[j]);
            assert_true(strcmp(name, "ink") == 0 ? lab.x < 0.5 : lab.x > 0.55);
            assert_true(hypot(lab.y, lab.z) > 0.06);
        }
        Vec3 a = color_to_oklab(palette.colors[85]), b = color_to_oklab(palette.colors[170]);
        assert_true(fabs(remainder(atan2(a.z, a.y) - atan2(b.z, b.y), 2 * PI)) > radians(25));
    }
}

static void test_formatting_loses_nothing(void **state) {
    (void)state;
    for (int i = 0; palette_name(i); i++) {
        Palette palette, again;
        Text text = {0};
        Error error;
        assert_true(palette_load(&palette, palette_name(i), &error));
        palette_format(&palette, &text);
        assert_true(palette_load(&again, text_string(&text), &error));
        assert_memory_equal(&palette, &again, sizeof palette);
        text_free(&text);
    }
}

static void test_lists_and_names(void **state) {
    (void)state;
    Palette palette;
    Error error;
    assert_true(palette_load(&palette, " #000, #ffffff", &error));
    assert_color(palette_at(&palette, -1), "#000000");
    assert_color(palette_at(&palette, 2), "#ffffff");
    /* A grey's lightness in Oklab is its cube root. */
    assert_true(fabs(palette_at(&palette, 0.5).y - 0.125) < 0.003);
    const char *const refused[][2] = {{"#000 rouge", "'rouge'"},
                                      {"", "empty"},
                                      {"auroa", "did you mean 'aurora'"},
                                      {"plaid", "aurora, ember"},
                                      {"absent.map", "No such file"}};
    for (int i = 0; i < COUNT_OF(refused); i++) {
        assert_false(palette_load(&palette, refused[i][0], &error));
        assert_non_null(strstr(error.message, refused[i][1]));
    }
}

static void test_full_map_keeps_every_bit(void **state) {
    (void)state;
    Text text = {0};
    for (int i = 0; i < 300; i++)
        text_printf(&text, i == 9 ? "\n" : "%d\t%d 263 a comment\n", i, 255 - i % 256);
    Palette palette = parsed(text_string(&text));
    assert_color(palette.colors[1], "#01fe07");
    assert_color(palette.colors[9], "#08f707");
    assert_color(palette.colors[10], "#0af507");
    assert_color(palette.colors[255], "#ff0007");
    text_free(&text);
}

static void test_short_map_is_stretched(void **state) {
    (void)state;
    Text text = {0};
    text_printf(&text, "0 0 0\n");
    for (int i = 1; i < 16; i++)
        text_printf(&text, i < 15 ? "252 84 0\n" : "0 168 252\n\n");
    Palette palette = parsed(text_string(&text));
    assert_color(palette.colors[0], "#ff5500");
    assert_color(palette.colors[14 * 17], "#ff5500");
    assert_color(palette.colors[255], "#00aaff");
    text_free(&text);
    palette = parsed("0 0 0\n128 128 128");
    assert_color(palette.colors[0], "#000000");
    assert_color(palette.colors[255], "#808080");
}

static void test_gradient_blends(void **state) {
    (void)state;
    /* At 0.2, with the middle at 0.4, the linear blend has gone a quarter of the way. */
    const double expected[] = {
        0.25, pow(0.2, log(0.5) / log(0.4)), (2 - sqrt(2)) / 4, sqrt(7) / 4, 1 - sqrt(15) / 4, 0};
    for (int i = 0; i < COUNT_OF(expected); i++) {
        Text text = {0};
        text_printf(&text, "GIMP Gradient\nName: x\n1\n0 0.4 1 0 0 0 1 1 1 1 1 %d 0 0 0\n", i);
        Palette palette = parsed(text_string(&text));
        assert_true(fabs(color_to_srgb(palette.colors[51]).x - expected[i]) < 0.51 / 255);
        assert_color(palette.colors[255], "#ffffff");
        text_free(&text);
    }
}

static void test_gradient_hues_and_segments(void **state) {
    (void)state;
    Palette palette = parsed("GIMP Gradient\n1\n0 .5 1 1 0 0 1 1 0 0 1 0 1");
    assert_color(palette.colors[85], "#00ff00");
    palette = parsed("GIMP Gradient\n1\n0 .5 1 1 0 0 1 1 0 0 1 0 2");
    assert_color(palette.colors[85], "#0000ff");
    palette = parsed("GIMP Gradient\n2\n0 .25 .5 1 0 0 1 1 0 0 1 0 0\n"
                     ".5 .75 1 0 0 1 1 0 0 1 1 0 0\n");
    assert_color(palette.colors[127], "#ff0000");
    assert_color(palette.colors[128], "#0000ff");
}

static void test_bad_files(void **state) {
    (void)state;
    const char *const refused[][2] = {
        {"", "p:1:1: expected a colour"},
        {"1 2 3\nsome\nprose", "p:2:1: expected a colour"},
        {"GIMP Gradient", "number of segments"},
        {"GIMP Gradient\n2\n0 .5 1 0 0 0 1 1 1 1 1 0 0\n", "after 1 of its 2"},
        {"GIMP Gradient\n1\n0 0,5 1", "p:3:3: a decimal comma"},
        {"GIMP Gradient\n1\n0 nan 1", "from 0 to 1"},
        {"GIMP Gradient\n1\n0 .5 1 0 0\n0", "p:3:11: expected"},
        {"GIMP Gradient\n1\n0 .5 1 0 0 0 1 1 1 1 1 6 0", "from 0 to 5"},
    };
    for (int i = 0; i < COUNT_OF(refused); i++) {
        Palette palette;
        Error error;
        assert_false(parse(&palette, refused[i][0], &error));
        assert_non_null(strstr(error.message, refused[i][1]));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_built_in_palettes_glow),
        cmocka_unit_test(test_formatting_loses_nothing),
        cmocka_unit_test(test_lists_and_names),
        cmocka_unit_test(test_full_map_keeps_every_bit),
        cmocka_unit_test(test_short_map_is_stretched),
        cmocka_unit_test(test_gradient_blends),
        cmocka_unit_test(test_gradient_hues_and_segments),
        cmocka_unit_test(test_bad_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
