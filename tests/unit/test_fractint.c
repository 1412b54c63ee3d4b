#include "formats/formats.h"
#include "kinds/affine/model.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define ROW ".5 0 0 .5 0 0 "

static const char collection[] = "; a remark { with braces }\r\n"
                                 "{ nameless }\r\ncomment { prose }\r\nstray prose\r\n"
                                 "Twin Dragon 1 { ; (3D) in a remark\r\n" ROW "1\r\n}\r\n"
                                 "lost {\r\n" ROW "1\r\n"
                                 "Twin Dragon 2 [x] {\r\n1,2,3,4 ; }\r\n\r\n5 −6 1x}\r\n"
                                 "solid(3d)\r\n{\r\n1 2 3 4 5 6 7 8 9 10 11 12 1\r\n}\r\n"
                                 "\x1a"
                                 "after {\r\n" ROW "1\r\n}";

static void assert_entry(const char *name, const char *found, double x, double y, double z) {
    Model model = model_from(collection, &(ModelRequest){.entry = name, .quiet = true});
    assert_string_equal(model.entry, found);
    assert_string_equal(model.title, found);
    assert_point(affine_apply(&model_graph(&model)->maps[0].transform, vec(1, 2, 3)), x, y, z);
    model_free(&model);
}

static void assert_listed(const char *text, const char *expected) {
    Arena arena = {0};
    Source source;
    Text names = {0};
    Error error;
    assert_true(source_decode(&source, &arena, "m", text, strlen(text), &error));
    EntryNames entries = {0};
    assert_true(model_list_entries(&source, &arena, &entries, &error));
    for (int i = 0; i < entries.count; i++)
        text_printf(&names, "%s\n", entries.items[i]);
    ARRAY_FREE(entries);
    assert_string_equal(text_string(&names), expected);
    text_free(&names);
    arena_free(&arena);
}

static void test_entries(void **state) {
    (void)state;
    assert_listed(collection, "Twin Dragon 1\nTwin Dragon 2\nsolid\n");
    assert_entry(NULL, "Twin Dragon 1", 0.5, 1, 0);
    assert_entry("twin", "Twin Dragon 1", 0.5, 1, 0);
    assert_entry("TWIN DRAGON 2", "Twin Dragon 2", 10, 5, 0);
    assert_entry("solid", "solid", 24, 43, 62);
    assert_refused(collection, &(ModelRequest){"soild"},
                   "m has no entry 'soild'; did you mean 'solid'?");
    assert_refused(collection, &(ModelRequest){"lost"}, "m:8:6: the entry 'lost' has no closing");
    assert_listed("view {\nreset=2004 type=ifs\n}\nifs:leaf {\n" ROW "1\n}", "leaf\n");
    assert_graph("map {\n" ROW "1\n}", "a0");
}

static void test_probabilities(void **state) {
    (void)state;
    assert_graph("x {\n" ROW "3\n" ROW "-1\n" ROW "1\n}", "a0:0.75 c0:0.25");
    assert_graph("x {\n" ROW "0\n" ROW "0\n}", "a0 b0");
    assert_graph(ROW ".2\n" ROW ".8\n", "a0:0.2 b0:0.8");
    assert_graph("x {\n" ROW ".2 " ROW "\n.8\n}", "a0:0.2 b0:0.8");
}

/* 28 rows of 6 numbers would also make 24 rows of 7. */
static void test_six_columns(void **state) {
    (void)state;
    Text text = {0};
    for (int i = 0; i < 28; i++)
        text_printf(&text, "%s" ROW "\n%s", i ? "" : "x {\n", i == 27 ? "}" : "");
    Model model = model_from(text.bytes, NULL);
    assert_int_equal(model_graph(&model)->edge_count, 28);
    assert_false(model_graph(&model)->weighted);
    assert_string_equal(model_graph(&model)->maps[27].name, "ab");
    model_free(&model);
    text_free(&text);
}

static void test_refusals_give_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"x (3D) {\n" ROW "1\n}",
         "m:2:1: the entry 'x' is damaged: it is marked (3D), but its rows"},
        {"x {\n" ROW ROW "1\n}", "m:1:1: the rows of 'x' have 13 numbers, as 3D maps do"},
        {"x {\n" ROW "1\n1 2 3\n}", "m:3:1: this row has 3 numbers, but a 2D map has 7"},
        {"x {\n" ROW "one\n}", "m:2:15: expected a number, found 'one'"},
        {"x {\n" ROW "1e999\n}", "m:2:15: this value is infinite"},
        {"x {\n}", "m:1:1: the entry 'x' has no maps"},
        {"x { " ROW "1 }", "m:1:5: numbers must start on the line after the '{'"},
        {"x {\nAngle 6\n}", "m:1:1: the entry 'x' has no axiom"},
        {"x {\nreset=2004 type=mandel\n}", "m:1:1: 'x' is not an IFS"},
        {"1\n" ROW "100\n", "m:1:1: this is not a Fractint file, but perhaps another program's"},
        {"x/3, y/3;1\n", "m:1:1: this is not a Frond model or a Fractint file"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, cases[i][1]);
    assert_refused(TREE_MAPS, &(ModelRequest){"fern"}, "m has no entry 'fern'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_entries),
        cmocka_unit_test(test_probabilities),
        cmocka_unit_test(test_six_columns),
        cmocka_unit_test(test_refusals_give_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
