/* The floating origin draws the same picture at any depth of address. */
#include "gpu/depths.h"

static const char carpet[] =
    "map a = s(1/3)\nmap b = s(1/3) t(1/3, 0)\nmap c = s(1/3) t(2/3, 0)\nmap d = s(1/3) t(0, 1/3)\n"
    "map e = s(1/3) t(2/3, 1/3)\nmap f = s(1/3) t(0, 2/3)\nmap g = s(1/3) t(1/3, 2/3)\n"
    "map h = s(1/3) t(2/3, 2/3)\n";

/* Draws at the address that is `head` followed by `cycle` this many times. */
static TestImage draw_at(TestImage (*draw)(const char *, const char *, ...), const char *model,
                         const char *head, const char *cycle, int times, const char *options) {
    Text address = {0};
    text_printf(&address, "%s", head);
    for (int i = 0; i < times; i++)
        text_printf(&address, " %s", cycle);
    TestImage image = draw(model, "--address \"%s\" %s", text_string(&address), options);
    text_free(&address);
    return image;
}

static void an_address_is_a_zoom(void **state) {
    (void)state;
    /* b(h(p)) = p / 9 + (5/9, 2/9) */
    TestImage named = draw_at(render_values, carpet, "b", "h", 1, "--center 1,0.5 --width 3");
    TestImage zoomed =
        render_values(carpet, "--center %.17g,%.17g --width %.17g", 6 / 9.0, 2.5 / 9, 3 / 9.0);
    assert_at_most(test_image_difference(&named, &zoomed, 4), 0.01, "difference");
    test_image_free(&named);
    test_image_free(&zoomed);
}

/* Each of these addresses stays in a corner that it shares with pieces whose addresses diverge from
 * it at the first map, and which fill much of the view. Thirds and square roots are not exact in
 * doubles. */
static void three_hundred_levels_down_is_as_three(void **state) {
    (void)state;
    const char *const cases[][4] = {{carpet, "a", "h", "--center 1,1 --width 2.6"},
                                    {"sierpinski", "a", "c", "--center 0.5,0.866 --width 2"},
                                    {"koch", "a", "d", "--center 1,0 --width 2"},
                                    {"quad-lace", "nw", "nw", "--center 0.5,0.5 --width 2"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        const char *const *c = cases[i];
        TestImage shallow = draw_at(render_values, c[0], c[1], c[2], 2, c[3]);
        TestImage deep = draw_at(render_values, c[0], c[1], c[2], 299, c[3]);
        TestImage alone = render_values(c[0], "%s", c[3]);
        assert_at_most(test_image_difference(&shallow, &deep, 4), 0.015, c[3]);
        assert_same_support(&shallow, &deep, 1.5, c[3]);
        assert_true(test_image_difference(&deep, &alone, 4) > 0.1);
        test_image_free(&shallow);
        test_image_free(&deep);
        test_image_free(&alone);
    }
}

static void three_hundred_levels_down_the_sponge_is_as_three(void **state) {
    (void)state;
    static const char camera[] =
        "--channel depth --eye 1.4,1.45,1.3 --target 0.7,0.9,0.8 --fov 60 --spp 150";
    TestImage shallow = draw_at(render_values, "menger", "a", "t", 2, camera);
    TestImage deep = draw_at(render_values, "menger", "a", "t", 299, camera);
    assert_at_most(depths_mismatch(&deep, &shallow), 0.03, "pixels that differ");
    assert_true(test_image_lit(&deep) > 0.95 * deep.width * deep.height);
    test_image_free(&shallow);
    test_image_free(&deep);
}

static void colours_are_the_same_at_any_depth(void **state) {
    (void)state;
    TestImage shallow = draw_at(render_picture, "sierpinski", "a", "b c a", 1, "--width 1.5");
    TestImage deep = draw_at(render_picture, "sierpinski", "a", "b c a", 100, "--width 1.5");
    assert_at_most(pixels_difference(&shallow, &deep, 4), 1, "mean difference");
    test_image_free(&shallow);
    test_image_free(&deep);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_address_is_a_zoom),
        cmocka_unit_test(three_hundred_levels_down_is_as_three),
        cmocka_unit_test(three_hundred_levels_down_the_sponge_is_as_three),
        cmocka_unit_test(colours_are_the_same_at_any_depth),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
