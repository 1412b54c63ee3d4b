/* Every part of a set is drawn, and nothing else is. */
#include "gpu/render.h"
#include "kinds/affine/model.h"
#include "support/parsing.h"
#include "support/words.h"

enum { SEEDS = 16, LENGTH = 10 };

/* Small enough that the last five letters of a word place it within a third of a pixel. */
#define RANDOM_MAPS                                                                                \
    "map a = s(0.3) t(-0.6, -0.6)\nmap b = s(0.3) r(70) t(0.6, -0.5)\n"                            \
    "map c = s(0.3, -0.25) t(-0.5, 0.6)\nmap d = s(0.3) r(200) t(0.4, 0.4)\n"

typedef struct {
    const Map *maps;
    Vec3 start;
    TestImage rendered;
} Plotter;

static Vec3 word_apply(const Map *maps, const char *word, Vec3 point) {
    for (; *word; word++)
        point = affine_apply(&maps[*word - 'a'].transform, point);
    return point;
}

static void word_plot(const char *word, void *context) {
    Plotter *plotter = context;
    test_image_plot(&plotter->rendered, word_apply(plotter->maps, word, plotter->start), 1);
}

/* Every other language gets a start point off its attractor, which adds isolated points. */
static void assert_languages_drawn(void (*make)(Words *, uint64_t)) {
    Model plain = model_from(RANDOM_MAPS, NULL);
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Words words;
        make(&words, seed);
        Text text = {0};
        text_printf(&text, RANDOM_MAPS "%s%s", words.text, seed % 2 ? "start 0.1, -0.2\n" : "");
        TestImage drawn = render_values(text.bytes, "--center 0,0 --width 2.2");
        Plotter plotter = {model_graph(&plain)->maps, vec(0.1, -0.2, 0), test_image_blank(&drawn)};
        for (int i = 0; i < 40 && seed % 2 == 0; i++)
            plotter.start = word_apply(plotter.maps, words.prefix, plotter.start);
        words_enumerate(&words, LENGTH, word_plot, &plotter);
        assert_same_support(&drawn, &plotter.rendered, 1.5, text.bytes);
        test_image_free(&drawn);
        test_image_free(&plotter.rendered);
        text_free(&text);
    }
    model_free(&plain);
}

static void test_random_automata(void **state) {
    (void)state;
    assert_languages_drawn(words_random_automaton);
}

static void test_random_expressions(void **state) {
    (void)state;
    assert_languages_drawn(words_random_expression);
}

static void test_the_tree_has_its_trunk(void **state) {
    (void)state;
    TestImage tree = render_values("tree", "--size 255x255 --center 0,1 --width 2");
    for (int y = 0; y < 127; y++)
        for (int x = 0; x < 255; x++)
            assert_true(x == 127 ? tree.values[255 * y + x] > 0.1 * test_image_sum(&tree) / 65025
                                 : y > 100 || tree.values[255 * y + x] == 0);
    test_image_free(&tree);
}

/* Plots a patch with corner, sides u and v, under every word of up to `depth` letters. */
static void patch_plot(TestImage *rendered, const Graph *graph, const Vec3 patch[3], bool triangle,
                       int depth) {
    int steps[2] = {1 + (int)(300 * vec_length(patch[1])), 1 + (int)(300 * vec_length(patch[2]))};
    for (int i = 0; i <= steps[0]; i++) {
        for (int j = 0; j <= steps[1]; j++) {
            double u = (double)i / steps[0], v = (double)j / steps[1];
            if (!triangle || u + v <= 1)
                test_image_plot(rendered,
                                vec_add_scaled(vec_add_scaled(patch[0], patch[1], u), patch[2], v),
                                1);
        }
    }
    for (int m = 0; m < graph->named_count && depth > 0; m++) {
        const Affine *map = &graph->maps[m].transform;
        Vec3 image[3] = {affine_apply(map, patch[0]), affine_apply_linear(map, patch[1]),
                         affine_apply_linear(map, patch[2])};
        patch_plot(rendered, graph, image, triangle, depth - 1);
    }
}

static void test_condensation_sets(void **state) {
    (void)state;
    const struct {
        const char *primitive;
        Vec3 patch[3];
    } cases[] = {
        {"point(0.1, 0.3)", {vec(0.1, 0.3, 0)}},
        {"segment(0.1,0, 0,1)", {vec(0.1, 0, 0), vec(-0.1, 1, 0)}},
        {"polygon(-0.2,0, 0.3,0, 0,0.8)", {vec(-0.2, 0, 0), vec(0.5, 0, 0), vec(0.2, 0.8, 0)}},
        {"box(-0.1,0, 0.1,0.9)", {vec(-0.1, 0, 0), vec(0.2, 0, 0), vec(0, 0.9, 0)}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Text text = {0};
        text_printf(&text,
                    "map c = s(0.6) r(40) t(0, 1)\nmap d = s(0.5) r(-55) t(0, 1)\n"
                    "set Tree = %s | Tree (c|d)",
                    cases[i].primitive);
        Model model = model_from(text.bytes, NULL);
        TestImage drawn = render_values(text.bytes, "--spp 256"),
                  expected = test_image_blank(&drawn);
        patch_plot(&expected, model_graph(&model), cases[i].patch, i == 2, 13);
        assert_same_support(&drawn, &expected, 1.5, cases[i].primitive);
        test_image_free(&drawn);
        test_image_free(&expected);
        model_free(&model);
        text_free(&text);
    }
}

static void test_a_countable_set(void **state) {
    (void)state;
    const char *text = "map a = s(0.9) r(20)\nmap b = s(0.8) t(0.4, 0)\nlanguage a* | b*\n"
                       "start 1, 1";
    TestImage drawn = render_values(text, "--size 200x150"), expected = test_image_blank(&drawn);
    for (int n = 0; n < 200; n++) {
        double radius = sqrt(2) * pow(0.9, n), angle = radians(45 + 20 * n);
        test_image_plot(&expected, vec(radius * cos(angle), radius * sin(angle), 0), 1);
        test_image_plot(&expected, vec(2 - pow(0.8, n), pow(0.8, n), 0), 1);
    }
    assert_same_support(&drawn, &expected, 1.5, text);
    test_image_free(&drawn);
    test_image_free(&expected);
}

static void test_equal_languages_give_one_picture(void **state) {
    (void)state;
    static const char *const definitions[] = {
        TREE_MAPS "language (a|b)* (c|d)*",
        TREE_MAPS "language (b* a*)+ (a|b)? (d | c | c d)*",
        TREE_MAPS "language .* - .* (c|d) (a|b) .*",
        TREE_MAPS "automaton { p -> p : a b; p -> q : c d; q -> q : c d; p -> r : c; r -> q : c }",
        TREE_MAPS "set Stem = Stem (a|b)\nset Crown = (Stem | Crown) (c|d)",
    };
    TestImage first = render_picture(definitions[0], "--spp 16");
    for (int i = 1; i < COUNT_OF(definitions); i++) {
        TestImage other = render_picture(definitions[i], "--spp 16");
        assert_memory_equal(first.pixels, other.pixels, 4 * (size_t)(first.width * first.height));
        test_image_free(&other);
    }
    test_image_free(&first);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_random_automata),
        cmocka_unit_test(test_random_expressions),
        cmocka_unit_test(test_the_tree_has_its_trunk),
        cmocka_unit_test(test_condensation_sets),
        cmocka_unit_test(test_a_countable_set),
        cmocka_unit_test(test_equal_languages_give_one_picture),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
