/* Tables of maps, as spreadsheets, web pages and programs write them. */
#include "kinds/affine/model.h"
#include "support/parsing.h"
#include "support/warnings.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Each of these tables holds the maps (0.5 0.1 -0.2 0.4 1 2) and (0.25 0 0 -0.75 3 -1.5), with the
 * probabilities 0.4 and 0.6 if it has any. */
typedef struct {
    const char *text;
    bool weighted;
    const char *title, *warning;
} TableCase;

static const TableCase TABLES[] = {
    {"1/2 1/10 -1/5 2/5 1 2\n¼ 0 0 -¾ 3 -3/2"},
    {"x {\n1/2 0.1 -0.2 2/5 √1 sqrt(4) 40%\n.25 0 0 -3/4 √9 (1-4)/2 3/5\n}", true, "x"},
    {"a,b,c,d,e,f,p\n0.5,0.1,-0.2,0.4,1,2,0.4\n0.25,0,0,-0.75,3,-1.5,0.6\n", true},
    {"P;E;F;A;B;C;D\n0,4;1;2;0,5;0,1;-0,2;0,4\n;;;;;;\n0,6;3;-1,5;0,25;0;0;-0,75\n", true},
    {"sep=;\nTwo maps;;;;;;\n;a;b;c;d;e;f\nw1;0,5;0,1;-0,2;0,4;1;2\nw2;0,25;0;0;-0,75;3;-1,5\n",
     false, "Two maps"},
    {"0,5 0,1 -0,2 0,4 1 2 0,4\n0,25 0 0 -0,75 3 -1,5 0,6", true},
    {"\"0,5\",\"0,1\",\"-0,2\",\"0,4\",1,2\n,,,,,\n\"0,25\",0,0,\"-0,75\",3,\"-1,5\""},
    {"A fern\n\nw\ta\tb\tc\td\te\tf\tp\tPart of the plant\n"
     "ƒ1\t0.5\t0.1\t−0.2\t0.4\t1\t2\t0.4\tStem\nƒ2\t0.25\t0\t0\t−0.75\t3\t−1.5\t0.6\tLeaf number 2",
     true, "A fern"},
    {"| # | a | b | c | d | e | f | prob. |\n|---|---|---|---|---|---|---|:--|\n"
     "| 1 | 0.5 | 0.1 | -0.2 | 0.4 | 1 | 2 | 40% |\n| 2 | 0.25 | 0 | 0 | -0.75 | 3 | -1.5 | 60% |",
     true},
    {"$w$ & $a$ & $b$ & $c$ & $d$ & $e$ & $f$ \\\\\n1 & 0.5 & 0.1 & -0.2 & 0.4 & 1 & 2 \\\\\n2 & "
     "0.25 & 0 & 0 & -0.75 & 3 & -1.5 \\\\"},
    {"(1) top&nbsp;,0.5,0.1,-0.2,0.4,1,2\n(2),0.25,0,0,-0.75,3,-1.5"},
    {"1 0.5 0.1 -0.2 0.4 1 2\n2 0.25 0 0 -0.75 3 -1.5"},
    {"Map 1: 0.5 0.1 -0.2 0.4 1 2\nMap 2: 0.25 0 0 -0.75 3 -1.5"},
    {"maps = [[0.5, 0.1, -0.2, 0.4, 1, 2, 0.4],  # the stem\n        [0.25, 0, 0, -0.75, 3, -1.5, "
     "0.6]]",
     true},
    {"a11 a12 b1 a21 a22 b2\n0.5 0.1 1 -0.2 0.4 2\n0.25 0 3 0 -0.75 -1.5"},
    {"  set 1  set 2\na 0.5 0.25\nb 0.1 0\nc -0.2 0\nd 0.4 -0.75\ne 1 3\nf 2 -1.5\nprobability 0.4 "
     "0.6",
     true},
    {"0.5 0.1 -0.2 0.4 1 2 0.4 ; a remark; with; many; marks; in; it; too\n; 1 2 "
     "3\n0.25'0'0'-0.75'3'-1.5'0.6",
     true},
    {"0.5 0.1 -0.2 0.4 1 2f\n0.25 0 0 -0.75 3 -1.5", false, NULL,
     "m:1:20: warning: '2f' is read as 2"},
    {"x {\n0.5 0.1 -0.2 0.4 1 2-1\n0.25 0 0 -0.75 3 -1.5\n}", false, "x",
     "m:2:20: warning: '2-1' is read as 2"},
    {"0.5 0.1 -0.2 0.4 1 2\n0.25 0 0 -0.75 3 -1.5\nFrom a book", false, NULL,
     "m:3:1: warning: passing over"},
    {"a b c d e f area\n0.5 0.1 -0.2 0.4 1 2 7\n0.25 0 0 -0.75 3 -1.5 8", false, NULL,
     "m:1:13: warning: this column is ignored"},
    {"k l m n o q\n0.5 0.1 -0.2 0.4 1 2\n0.25 0 0 -0.75 3 -1.5", false, NULL,
     "m:1:1: warning: this is not a header"},
};

static void table_is_read(void **state) {
    const TableCase *table = *state;
    Model model = model_from(table->text, &(ModelRequest){.quiet = true});
    const Graph *graph = model_graph(&model);
    assert_int_equal(graph->named_count, 2);
    assert_point(affine_apply(&graph->maps[0].transform, vec(10, 100, 0)), 16, 40, 0);
    assert_point(affine_apply(&graph->maps[1].transform, vec(10, 100, 0)), 5.5, -76.5, 0);
    assert_int_equal(graph->weighted, table->weighted);
    assert_near(graph->edges[0].weight / graph->edges[1].weight, table->weighted ? 0.4 / 0.6 : 1);
    assert_string_equal(model.title, table->title ? table->title : "m");
    assert_warned(table->text, table->warning);
    model_free(&model);
}

static void assert_image(const char *text, double x, double y, double z) {
    Model model = model_from(text, NULL);
    assert_point(affine_apply(&model_graph(&model)->maps[0].transform, vec(1, 2, 3)), x, y, z);
    model_free(&model);
}

static void test_other_schemes(void **state) {
    (void)state;
    assert_image("r s θ φ e f\n0.5 0.25 90 90 10 20", 9.5, 20.5, 0);
    assert_image("tx,ty,tz,a11,a12,a13,a21,a22,a23,a31,a32,a33\n10,20,30,1,2,3,4,5,6,7,8,9", 24, 52,
                 80);
    assert_image("a b c d e f g h i j k l p\n1 2 3 4 5 6 7 8 9 10 20 30 1", 24, 52, 80);
    assert_image("0.5 0 0 0.5 1/4 √3/4", 0.75, 1 + sqrt(3) / 4, 0);
}

static void test_refusals(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"a,b,c,d,e,f\n1,2,3,4,5,6\n1,2,,4,5,6",
         "m:3:1: this row has 5 numbers, but the header names 6"},
        {"1 2 3 4 5 6\n1 2 x 4 5 6", "m:2:5: expected a number, found 'x'"},
        {"1 2 3 4 5 6\n1 2 3 4 5 6 7", "m:2:1: this row has 7 numbers, but the first has 6"},
        {"a b c d e f a\n1 2 3 4 5 6 7", "m:1:13: the header has already named this column"},
        {"1,(2),3,4,5,6", "m:1:3: expected a number, found '(2)'"},
        {"a,b,c,d,e,f\n#DIV/0!,2,3,4,5,6", "m:2:1: this row has 5 numbers"},
        {"1 2 3 4 5 1/0", "m:1:11: this value is infinite"},
        {"a,b,c,d,e,f,p\n", "m has no maps"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, cases[i][1]);
    Text text = {0};
    for (int i = 0; i <= GRAPH_MAX_MAPS; i++)
        text_printf(&text, "0.5 0 0 0.5 0 %d\n", i);
    assert_refused(text.bytes, NULL, "m:4097:1: the model is past the limit of 4096 maps");
    while (text.length < 1 << 20)
        text_printf(&text, "0 0 0 0 0 0\n");
    assert_refused(text.bytes, NULL, "m:21846:5: the table is past the limit of 131072 cells");
    text_free(&text);
}

int main(void) {
    struct CMUnitTest tests[2 + COUNT_OF(TABLES)] = {cmocka_unit_test(test_other_schemes),
                                                     cmocka_unit_test(test_refusals)};
    for (int i = 0; i < COUNT_OF(TABLES); i++)
        tests[2 + i] =
            (struct CMUnitTest){TABLES[i].text, table_is_read, .initial_state = (void *)&TABLES[i]};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
