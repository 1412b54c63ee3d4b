/* IFStile's files, against closed forms. */
#include "formats/aifs/eigen.h"
#include "formats/formats.h"
#include "kinds/affine/model.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

/* The map `f` of a block, at the point (1, 2, 3). */
static void assert_map(const char *definitions, double x, double y, double z) {
    Text text = {0};
    text_printf(&text, "@twice\n$a=h\nk=1\nv=[5,5]\nret=v*2*k\n@\n%s\nA=f*A", definitions);
    Model model = model_from(text.bytes, NULL);
    assert_point(affine_apply(&model_graph(&model)->maps[0].transform, vec(1, 2, 3)), x, y, z);
    model_free(&model);
    text_free(&text);
}

static void test_operators(void **state) {
    (void)state;
    static const struct {
        const char *f;
        double x, y;
    } cases[] = {
        {"3", 3, 6},
        {"[10,20]*[1,2,3,4,]", 15, 31},
        {"[1,2,3,4]*[10,20]", 55, 121},
        {"[1,2]+[1,2]", 4, 8},
        {"-[1,2]", -2, -4},
        {"2*[1,2]^-1*[0,1]", 0, 2},
        {"-2^2", -4, -8},
        {"2^3^2/2^-1", 128, 256},
        {"[1,2,3,4]/2", 2.5, 5.5},
        {"[0,-1,1,0]^-3", -2, 1},
        {"1+$exchange()-$diagonal([4,5])", -1, -7},
        {"$companion([2,3])", -4, -5},
        {"$companion([2],[3])", -2, -6},
        {"[2,[7,0],4][-2]*$i*[3,5][1]", 12, 10},
        {"[-7%3,7%-3]", 3, 0},
        {"[arg(0,1)/$pi,if(0,unknown,sin(asin(1)))]", 1.5, 3},
        {"[floor(1.5)+ceil(1.5)+abs(-1),exp(log(2))*cos(0)+tan(atan(2))+acos(1)]", 5, 6},
        {"twice(3)", 11, 17},
        {"twice(3, # a remark\n [0,1])", 6, 13},
        {"($e|5)", 5, 10},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        char definitions[200];
        snprintf(definitions, sizeof definitions, "f=%s\n$dim=2", cases[i].f);
        assert_map(definitions, cases[i].x, cases[i].y, 0);
    }
    assert_map("$dim=1\nf=[2]*-3", -1, 6, 0);
    assert_map("$dim=3\nf=[1,1,1]*$exchange()", 4, 3, 2);
}

/* A vector is a polynomial in the eigenvalue. */
static void test_projection(void **state) {
    (void)state;
    double c = cos_degrees(72), s = sin_degrees(72), root = cbrt(2);
    assert_map("$dim=2\n$subspace=[s,0]\ns=$companion([1,1])\nf=[0,2]", 0, 2 + sqrt(3), 0);
    assert_map("$dim=4\n$subspace=s 0\ns=$companion([1,1,1,1])\nf=s", c - 2 * s, s + 2 * c, 0);
    assert_map("$dim=4\n$subspace=[s,3]\ns=$companion([1,1,1,1])\nf=[0,1,0,0]",
               1 + cos_degrees(144), 2 + sin_degrees(144), 0);
    assert_map("$dim=3\n$subspace=g 0 1\ng=$companion([-2,0,0])\nf=[0,1,0]", 1 + root, 2 - root / 2,
               3 + root * sqrt(3) / 2);
    /* Not a companion matrix, so the last entry is 1. */
    assert_map("$dim=2\n$subspace=[[0,9,4,0],0,1]\nf=[3,0]", 3, 0, 0);
    /* The eigenvalue 2 has two eigenvectors. */
    assert_map("$dim=3\n$subspace=[$diagonal([2,1,2]),0,1]\nf=[5,6,7]", 6, 9, 0);
}

/* Permutations, which stall the plain QR algorithm. */
static void test_roots_of_unity(void **state) {
    (void)state;
    Arena arena = {0};
    for (int n = 1; n <= AIFS_MAX_DIMENSION; n++) {
        Real *cycle = map_scaling(&arena, n, 0);
        ComplexReal values[AIFS_MAX_DIMENSION];
        for (int i = 0; i < n; i++)
            map_row(cycle, n, (i + 1) % n)[i] = 1;
        assert_int_equal(eigenvalues_find(cycle, n, values), n / 2 + 1);
        for (int k = 0; k <= n / 2; k++)
            assert_true(cabsl(values[k] - cexpl(2 * acosl(-1) * I * k / n)) < 1e-15);
    }
    arena_free(&arena);
}

static const char FAMILY[] =
    "@@version 3\n"
    "@base # a family\n$a=h\n$dim=2\n&T=$vector(0)\nh=T\nk=$number($real(0,1))\n"
    "B=k*(A|\n   h*B)\nA=k*B|[0,1]*k*A\n"
    "@:base\n$n=Twin\nh=[1,0]\nk=1/2\n"
    "@second:base\n$n=Twin\nh=[2,0]\nk=1/3\n$root=A\n"
    "@third:second\nset=A|-1*A\n$root=set\n$camera=[1,2,3,40]\n"
    "@IFStile\nx=1\n";

static void test_entries_and_parents(void **state) {
    (void)state;
    Model model = model_from(FAMILY, NULL);
    assert_string_equal(
        model.statements.text,
        "title \"Twin\"\nmap f1 = m(0.5, 0, 0, 0.5, 0, 0)\nmap f2 = m(0.5, 0, 0, 0.5, 0.5, 0)\n"
        "map f3 = m(0.5, 0, 0, 0.5, 0, 0)\nmap f4 = m(0.5, 0, 0, 0.5, 0, 1)\n"
        "show B\nset B = A f1 | B f2\nset A = B f3 | A f4\n");
    EntryNames names = {0};
    assert_true(model_list_entries(&model.source, &model.arena, &names, &(Error){0}));
    assert_int_equal(names.count, 3);
    assert_string_equal(names.items[1], "Twin (2)");
    ARRAY_FREE(names);
    model_free(&model);
    model = model_from(FAMILY, &(ModelRequest){"2"});
    assert_non_null(strstr(model.statements.text, "show A\n"));
    model_free(&model);
    model = model_from(FAMILY, &(ModelRequest){"THIRD"});
    assert_non_null(strstr(model.statements.text, "show set'\nset set' = A | A f1\n"));
    assert_non_null(strstr(model.statements.text, "camera center 1, 2 width 6 roll 40\n"));
    model_free(&model);
    assert_refused(FAMILY, &(ModelRequest){"4"}, "m has no entry '4'");
}

static void assert_dimension(const char *text, double dimension, bool tiles) {
    AnalysedModel analysed;
    analysed_open(&analysed, text);
    assert_true(fabs(attractor_dimension(&analysed.attractor) - dimension) < 1e-9);
    assert_int_equal(analysed.model.settings.coloring == COLORING_TILE, tiles);
    analysed_close(&analysed);
}

/* The other eigenvalue of the last matrix expands. */
static void test_dimensions(void **state) {
    (void)state;
    assert_dimension("$dim=1\nA=3^-1*(1|[2])*A", log(2) / log(3), false);
    assert_dimension("@\n$dim=2\n$subspace=[g,0]\ng=$companion([2,2])\nA=g^-1*(1|[1,0])*A", 2,
                     true);
    assert_dimension("@\n$dim=3\nH=(1|[1,0,0])*(1|[0,1,0])*(1|[0,0,1])\nA=H/2*A\nB=A|[2,0,0]*A", 3,
                     true);
    assert_dimension("@\n$dim=3\n$subspace=[b,1]\nb=$companion([-1,-1,-1])\nA=b*(A|B|C)\nB=[1,0,0]*"
                     "b*A\nC=[1,0,0]*b*B",
                     2, true);
}

static void test_refusals_give_the_cause(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"let n = 3;\nfunction f() {}\n@@\n@\n$dim=2",
         "m:3:1: what stands before this line is JavaScript"},
        {"@\n$dim=2\nk=$number($real(0,1))\nA=k*A", "m:3:3: '$number' is an unfilled template"},
        {"@\n$dim=4\nA=2^-1*A", "m:2:1: this set has 4 dimensions"},
        {"@\n$dim=4\n$subspace=[$companion([1,1,1,1]),0,1]\nA=A",
         "m:3:1: this set has 4 dimensions"},
        {"@\n$dim=1\nx=[$, 2-$(), 1]\nA=x[0]*A", "m:3:4: this is part of a list program"},
        {"@\n$dim=1\nA=$union([A])", "m:3:3: '$union' belongs to list programs"},
        {"@@import other.aifs\n@\n$dim=2", "m:1:1: Frond opens no file"},
        {"@:bsae\n$dim=2\n@base",
         "m:1:1: this block's parent 'bsae' is not in the file; did you mean 'base'?"},
        {"@a:a\n$dim=2", "m:1:1: this block is its own parent"},
        {"@\nA=2*A", "m:1:1: this block has no $dim"},
        {"@\n$dim=33", "m:2:1: $dim is a whole number from 1 to the limit of 32"},
        {"@\n$dim=2\nf=2", "m:1:1: this block has no set"},
        {"@\n$a=h\n$dim=2", "m:1:1: every block of this file is hidden"},
        {"@\n$dim=2\nA=[1,2,3]*A", "m:3:10: a list of 3 is no map"},
        {"@\n$dim=2\nA=[1,1,1,1]^-1*A", "m:3:12: this map is singular"},
        {"@\n$dim=2\nA=A*[1,0]*A", "m:3:4: a set comes last in a product"},
        {"@\n$dim=2\nA=1/2|A", "m:3:1: a term of 'A' is a map that acts on no set"},
        {"@\n$dim=2\nA=(1|2\n", "m:3:7: expected ')', found the end of the definition"},
        {"@\n$dim=2\nangle=1\nA=angel*A", "m:4:3: unknown name 'angel'; did you mean 'angle'?"},
        {"@\n$dim=2\n$subspace=[$diagonal([2,1]),0]\nA=$exchange()*A",
         "m:4:1: a map of 'A' mixes the subspace"},
        {"@\n$dim=2\nA=(1|2)^13*A",
         "m:3:1: multiplied out, the sets are past the limit of 4096 maps"},
        {"@\n$dim=2\nA=(1|2)^40*A", "m:3:8: multiplied out, this is past the limit of 65536 terms"},
        {"@f\n$a=h\nx=f()\n@\n$dim=2\nA=f()*A",
         "m:3:3: this is past the limit of 1000 definitions and calls"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, cases[i][1]);
    Model model;
    Error error;
    static const char doubling[] = "@f\n$a=h\nn=0\nx=if(n,f(n-1)+f(n-1),1)\n@\n$dim=2\nA=f(60)*A";
    assert_false(model_parse(&model, "m", doubling, strlen(doubling), NULL, &error));
    assert_non_null(strstr(error.message, "evaluating this block is past the limit"));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_operators),      cmocka_unit_test(test_projection),
        cmocka_unit_test(test_roots_of_unity), cmocka_unit_test(test_entries_and_parents),
        cmocka_unit_test(test_dimensions),     cmocka_unit_test(test_refusals_give_the_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
