/* Strongly connected components against the transitive closure, and Perron roots and vectors
 * against closed forms. */
#include "base/memory.h"
#include "base/perron.h"
#include "base/random.h"

#include <math.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

enum { MAX_RANDOM_VERTICES = 24 };

typedef struct {
    ARRAY(int) starts;
    ARRAY(int) heads;
    ARRAY(double) weights;
} TestMatrix;

static void row_begin(TestMatrix *matrix) {
    ARRAY_PUSH(matrix->starts, matrix->heads.count);
}

static void entry_add(TestMatrix *matrix, int column, double weight) {
    ARRAY_PUSH(matrix->heads, column);
    ARRAY_PUSH(matrix->weights, weight);
}

static Digraph matrix_finish(TestMatrix *matrix) {
    row_begin(matrix);
    return (Digraph){matrix->starts.count - 1, matrix->heads.count, matrix->starts.items,
                     matrix->starts.items + 1, matrix->heads.items};
}

static void matrix_free(TestMatrix *matrix) {
    ARRAY_FREE(matrix->starts);
    ARRAY_FREE(matrix->heads);
    ARRAY_FREE(matrix->weights);
}

static void assert_within(double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance))
        fail_msg("%.17g is not within %g of %.17g", value, tolerance, expected);
}

/* Checks the value and its bounds to a relative tolerance, and frees the matrix. */
static void assert_radius(TestMatrix *matrix, double expected, double tolerance) {
    Digraph graph = matrix_finish(matrix);
    SpectralRadius radius = spectral_radius_find(&graph, matrix->weights.items);
    assert_within(radius.value, expected, tolerance * expected);
    assert_within(radius.low, expected, 1e-9 * expected);
    assert_within(radius.high, expected, 1e-9 * expected);
    matrix_free(matrix);
}

/* `reach` has a bit for each vertex that a path, perhaps empty, leads to. */
static void components_check(const Digraph *graph, const uint32_t *reach, int root_count) {
    StrongComponents found = strong_components_find(graph, root_count);
    uint32_t reached = 0, listed = 0;
    for (int root = 0; root < root_count; root++)
        reached |= reach[root];
    for (int a = 0; a < graph->vertex_count; a++) {
        assert_int_equal(found.of_vertex[a] >= 0, reached >> a & 1);
        for (int b = 0; b < graph->vertex_count && found.of_vertex[a] >= 0; b++) {
            assert_int_equal(found.of_vertex[a] == found.of_vertex[b],
                             reach[a] >> b & reach[b] >> a & 1);
            assert_true(!(reach[a] >> b & 1) || found.of_vertex[b] <= found.of_vertex[a]);
        }
    }
    for (int c = 0; c < found.count; c++) {
        assert_true(found.first[c] < found.first[c + 1]);
        for (int i = found.first[c]; i < found.first[c + 1]; i++) {
            assert_int_equal(found.of_vertex[found.vertices[i]], c);
            assert_false(listed >> found.vertices[i] & 1);
            listed |= 1u << found.vertices[i];
        }
    }
    assert_int_equal(listed, reached);
    strong_components_free(&found);
}

static void test_components_match_reachability(void **state) {
    (void)state;
    Random random = {1};
    for (int trial = 0; trial < 2000; trial++) {
        int count = random_below(&random, MAX_RANDOM_VERTICES + 1);
        uint32_t reach[MAX_RANDOM_VERTICES] = {0};
        TestMatrix matrix = {0};
        for (int a = 0; a < count; a++) {
            row_begin(&matrix);
            reach[a] = 1u << a;
            for (int left = random_below(&random, 2 + trial % 4); left > 0; left--) {
                int head = random_below(&random, count);
                entry_add(&matrix, head, 1);
                reach[a] |= 1u << head;
            }
        }
        for (int via = 0; via < count; via++) /* Warshall's algorithm */
            for (int a = 0; a < count; a++)
                reach[a] |= reach[a] >> via & 1 ? reach[via] : 0;
        Digraph graph = matrix_finish(&matrix);
        components_check(&graph, reach, count);
        components_check(&graph, reach, random_below(&random, count + 1));
        matrix_free(&matrix);
    }
}

/* A recursive search would overflow the stack here. */
static void test_components_of_a_long_cycle(void **state) {
    (void)state;
    enum { LENGTH = 1000000 };
    TestMatrix matrix = {0};
    for (int i = 0; i < LENGTH; i++) {
        row_begin(&matrix);
        entry_add(&matrix, (i + 1) % LENGTH, 1);
    }
    Digraph graph = matrix_finish(&matrix);
    StrongComponents found = strong_components_find(&graph, 1);
    assert_int_equal(found.count, 1);
    for (int i = 0; i < LENGTH; i++)
        assert_int_equal(found.vertices[i], LENGTH - 1 - i);
    strong_components_free(&found);
    matrix_free(&matrix);
}

static void test_radius_of_two_by_two(void **state) {
    (void)state;
    Random random = {2};
    for (int trial = 0; trial < 1000; trial++) {
        double m[4];
        TestMatrix matrix = {0};
        for (int i = 0; i < 4; i++) {
            m[i] = random_below(&random, 10);
            if (i % 2 == 0)
                row_begin(&matrix);
            if (m[i] > 0)
                entry_add(&matrix, i % 2, m[i]);
        }
        double root = sqrt((m[0] - m[3]) * (m[0] - m[3]) + 4 * m[1] * m[2]);
        assert_radius(&matrix, (m[0] + m[3] + root) / 2, 1e-14);
    }
}

/* A cycle's period is its length, and its radius is the geometric mean of its weights. The product
 * along half of the longest one is far outside the range of doubles. */
static void test_radius_of_cycles(void **state) {
    (void)state;
    for (int length = 2; length <= 20000; length *= 10) {
        TestMatrix matrix = {0};
        for (int i = 0; i < length; i++) {
            row_begin(&matrix);
            entry_add(&matrix, (i + 1) % length, i < length / 2 ? 2 : 3);
        }
        assert_radius(&matrix, sqrt(6), 1e-12);
    }
}

static void test_radius_of_reducible_matrices(void **state) {
    (void)state;
    for (int diagonal = 0; diagonal < 3; diagonal++) { /* Jordan blocks; the first is nilpotent */
        TestMatrix matrix = {0};
        for (int i = 0; i < 50; i++) {
            row_begin(&matrix);
            if (diagonal)
                entry_add(&matrix, i, diagonal);
            if (i > 0)
                entry_add(&matrix, i - 1, 100);
        }
        assert_radius(&matrix, diagonal, 0);
    }
}

/* The path on n vertices has period 2, the radius 2 cos(t) and the Perron vector sin(t), sin(2 t),
 * ..., where t = pi / (n + 1). */
static TestMatrix path_make(int count) {
    TestMatrix matrix = {0};
    for (int i = 0; i < count; i++) {
        row_begin(&matrix);
        if (i > 0)
            entry_add(&matrix, i - 1, 1);
        if (i + 1 < count)
            entry_add(&matrix, i + 1, 1);
    }
    return matrix;
}

static void test_perron_vector_of_a_path(void **state) {
    (void)state;
    enum { COUNT = 30 };
    TestMatrix matrix = path_make(COUNT);
    Digraph graph = matrix_finish(&matrix);
    StrongComponents found = strong_components_find(&graph, 1);
    IrreducibleBlock block = {&graph, found.of_vertex, 0, found.vertices, COUNT};
    double log_vector[COUNT], t = M_PI / (COUNT + 1);
    assert_within(exp(perron_solve(&block, NULL, NULL, log_vector)), 2 * cos(t), 1e-11);
    for (int i = 0; i < COUNT; i++)
        assert_within(exp(log_vector[i] - log_vector[0]), sin((i + 1) * t) / sin(t), 1e-8);
    strong_components_free(&found);
    matrix_free(&matrix);
}

static void test_bounds_hold_when_the_work_runs_out(void **state) {
    (void)state;
    enum { COUNT = 5000 };
    TestMatrix matrix = path_make(COUNT);
    Digraph graph = matrix_finish(&matrix);
    SpectralRadius radius = spectral_radius_find(&graph, matrix.weights.items);
    double exact = 2 * cos(M_PI / (COUNT + 1));
    assert_true(radius.low <= exact && exact <= radius.high);
    assert_within(radius.value, exact, 1e-3);
    matrix_free(&matrix);
}

/* Moran's equation (1/2)^x + (1/4)^x = 1 has the golden ratio for 2^x. */
static void test_slopes_give_a_similarity_dimension(void **state) {
    (void)state;
    Digraph graph = {1, 2, (int[]){0}, (int[]){2}, (int[]){0, 0}};
    IrreducibleBlock block = {&graph, (int[]){0}, 0, (int[]){0}, 1};
    double slopes[] = {log(0.5), log(0.25)}, log_vector[1];
    assert_within(perron_solve(&block, NULL, slopes, log_vector), log2((1 + sqrt(5)) / 2), 1e-11);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_components_match_reachability),
                                       cmocka_unit_test(test_components_of_a_long_cycle),
                                       cmocka_unit_test(test_radius_of_two_by_two),
                                       cmocka_unit_test(test_radius_of_cycles),
                                       cmocka_unit_test(test_radius_of_reducible_matrices),
                                       cmocka_unit_test(test_perron_vector_of_a_path),
                                       cmocka_unit_test(test_bounds_hold_when_the_work_runs_out),
                                       cmocka_unit_test(test_slopes_give_a_similarity_dimension)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
