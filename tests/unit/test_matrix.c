/* The reference follows the paper's definitions on dense matrices of strings, and asks which
 * addresses a component has. */
#include "base/random.h"
#include "formats/formats.h"
#include "kinds/affine/model.h"
#include "support/parsing.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include <cmocka.h>

enum { MOST = 9, LENGTH = 5, SETTLED = 200 };

/* An entry is a bit for each word: 0 the empty one, 1-4 the maps, 5-20 the pairs. */
typedef struct {
    int size;
    uint32_t at[MOST][MOST];
} Dense;

static const char *const operations[] = {"union",   "intersect", "compose", "tensor",
                                         "shuffle", "block",     "concat"};

static Dense dense_random(Random *random, int size, Text *text) {
    Dense dense = {size};
    for (int at = 0; at < size * size; at++) {
        text_printf(text, "%s{", at == 0 ? "[" : at % size ? " " : " ;\n");
        bool empty = random_below(random, 3) == 0;
        for (int m = 0; m < 4 && !empty; m++) {
            if (random_below(random, 2)) {
                dense.at[at / size][at % size] |= 2u << m;
                text_printf(text, " %c", 'a' + m);
            }
        }
        text_printf(text, "}");
    }
    text_printf(text, "]");
    return dense;
}

static uint32_t entry_combine(int operation, const Dense *h, const Dense *k, int i, int j) {
    int n = h->size, m = k->size;
    uint32_t pairs = 0;
    switch (operation) {
    case 0:
        return h->at[i][j] | k->at[i][j];
    case 1:
        return h->at[i][j] & k->at[i][j];
    case 2:
        for (int at = 0; at < 16 * n; at++)
            if (k->at[i][at / 16] >> (1 + at % 16 / 4) & h->at[at / 16][j] >> (1 + at % 4) & 1)
                pairs |= 32u << at % 16;
        return pairs;
    case 3:
        return h->at[i / m][j / m] | k->at[i % m][j % m];
    case 4:
        return (i % m == j % m ? h->at[i / m][j / m] : 0) |
               (i / m == j / m ? k->at[i % m][j % m] : 0);
    default:
        return i < n && j < n     ? h->at[i][j]
               : i >= n && j >= n ? k->at[i - n][j - n]
                                  : operation == 6 && i >= n;
    }
}

/* The rows from which a path of exactly this many steps ends in the column. */
static unsigned rows_reaching(const Dense *dense, int column, int steps) {
    unsigned rows = 1u << column;
    while (steps-- > 0) {
        unsigned before = 0;
        for (int at = 0; at < dense->size * dense->size; at++)
            before |= (unsigned)(dense->at[at / dense->size][at % dense->size] &&
                                 rows >> at % dense->size & 1)
                      << at / dense->size;
        rows = before;
    }
    return rows;
}

static bool dense_has(const Dense *dense, unsigned alive, int row, const int *address, int length) {
    if (!(alive >> row & 1) || length <= 0)
        return alive >> row & 1;
    for (int next = 0; next < dense->size; next++) {
        uint32_t entry = dense->at[row][next];
        uint32_t pairs = (length > 1 ? 32u << address[1] : 15u << 5) << 4 * address[0];
        if ((entry & 1 && dense_has(dense, alive, next, address, length)) ||
            (entry >> (1 + address[0]) & 1 &&
             dense_has(dense, alive, next, address + 1, length - 1)) ||
            (entry & pairs &&
             dense_has(dense, alive, next, address + int_min(length, 2), length - 2)))
            return true;
    }
    return false;
}

static bool graph_has(const Graph *graph, const int *address) {
    for (int i = 0, state = 0; i < LENGTH; i++) {
        const Edge *edge = graph_edges(graph, state), *end = edge + graph->states[state].edge_count;
        while (edge < end && edge->map != address[i])
            edge++;
        if (edge == end)
            return false;
        state = edge->source;
    }
    return true;
}

/* Returns whether the component had any points. */
static bool component_check(const char *text, const Dense *dense, int row, int column) {
    bool periodic = false;
    for (int j = 0; j < dense->size; j++)
        periodic |= rows_reaching(dense, j, SETTLED) != rows_reaching(dense, j, SETTLED + 1);
    unsigned alive = rows_reaching(dense, column, SETTLED);
    Model model;
    Error error;
    if (!model_parse(&model, "m", text, strlen(text), &(ModelRequest){0}, &error)) {
        assert_non_null(strstr(error.message, periodic ? "periodic" : "empty"));
        assert_true(periodic || !(alive >> row & 1));
        return false;
    }
    assert_false(periodic);
    for (int code = 0; code < 1 << 2 * LENGTH; code++) {
        int address[LENGTH];
        for (int i = 0; i < LENGTH; i++)
            address[i] = code >> 2 * i & 3;
        if (graph_has(model_graph(&model), address) !=
            dense_has(dense, alive, row, address, LENGTH))
            fail_msg("address %d differs in\n%s", code, text);
    }
    model_free(&model);
    return true;
}

static void operations_give_the_papers_languages(void **state) {
    (void)state;
    for (int operation = 0; operation < COUNT_OF(operations); operation++) {
        int shown = 0;
        for (uint64_t seed = 0; seed < 80; seed++) {
            Random random = {seed};
            Text text = {0};
            text_printf(&text, TREE_MAPS "matrix H = ");
            Dense h = dense_random(&random, 1 + random_below(&random, 3), &text);
            text_printf(&text, "\nmatrix G = %s(H, ", operations[operation]);
            Dense k =
                dense_random(&random, operation < 3 ? h.size : 1 + random_below(&random, 3), &text);
            Dense both = {operation < 3   ? h.size
                          : operation < 5 ? h.size * k.size
                                          : h.size + k.size};
            for (int at = 0; at < both.size * both.size; at++)
                both.at[at / both.size][at % both.size] =
                    entry_combine(operation, &h, &k, at / both.size, at % both.size);
            int row = random_below(&random, both.size), column = random_below(&random, both.size);
            text_printf(&text, ")\nshow G[%d,%d]", row + 1, column + 1);
            shown += component_check(text.bytes, &both, row, column);
            text_free(&text);
        }
        assert_true(shown >= 12);
    }
}

static void assert_same_graph(const char *matrices, const char *language) {
    Model models[2];
    for (int i = 0; i < 2; i++) {
        char text[600];
        Error error;
        snprintf(text, sizeof text, "%s%s", TREE_MAPS, i ? language : matrices);
        if (!model_parse(&models[i], "m", text, strlen(text), &(ModelRequest){0}, &error))
            fail_msg("%s", error.message);
    }
    assert_int_equal(models[0].words->edge_count, models[1].words->edge_count);
    assert_memory_equal(models[0].words->edges, models[1].words->edges,
                        sizeof(Edge) * (size_t)models[0].words->edge_count);
    model_free(&models[0]);
    model_free(&models[1]);
}

#define TREE "matrix H = [ {c d} {a b} ; {} {a b} ]\n"

static void matrices_equal_the_languages_that_they_stand_for(void **state) {
    (void)state;
    assert_same_graph(TREE "show H[1,2]", "language (a|b)* (c|d)*");
    assert_same_graph(TREE "show H[1,1]", "language (c|d)*");
    assert_same_graph(TREE "show H[2,*]", "language (a|b)*");
    assert_same_graph(TREE, "language (a|b)* (c|d)*");
    assert_same_graph("matrix G = concat([{a b}], [{c d}])", "language (a|b)* (c|d)*");
    assert_same_graph("matrix G = compose([{a b}], [{c}])", "language ((a|b) c)*");
    assert_same_graph("matrix G = block([{a b}], [{c}], [{c d}])",
                      "set A = A (a|b)\nset C = C (c|d)");
    assert_same_graph("matrix G = shuffle(concat([{a}], [{b}]), [{d}])",
                      "language shuffle(a* b*, d*)");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operations_give_the_papers_languages),
        cmocka_unit_test(matrices_equal_the_languages_that_they_stand_for),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
