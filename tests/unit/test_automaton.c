#include "kinds/affine/model.h"
#include "support/parsing.h"
#include "support/words.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { LENGTH = 6, SEEDS = 400, NOWHERE = -2 };

static void test_spellings_of_the_tree_agree(void **state) {
    (void)state;
    static const char *const spellings[] = {
        TREE_MAPS "language (a|b)* (c|d)*",
        TREE_MAPS "language (b* a*)+ (a|b)? (d ∪ c ∪ c d)*",
        TREE_MAPS "language .* - .* (c|d) (a|b) .*",
        TREE_MAPS "language shuffle(a*, b*) shuffle(c*, d*)",
        TREE_MAPS "automaton {\nq -> q : d c\np -> q : c d\np -> p : a b\ninitial p\n}",
        TREE_MAPS "set Crown = (Stem | Crown) (c|d)\nset Stem = Stem (a|b)",
        TREE_MAPS "set Stem = Stem (a|b)\nshow Stem (c|d)*",
    };
    for (int i = 0; i < COUNT_OF(spellings); i++)
        assert_graph(spellings[i], "a1 b1 c0 d0; a1 b1");
}

static void test_states_keep_their_names(void **state) {
    (void)state;
    Model model = model_from(TREE_MAPS "set Stem = Stem (a|b)\nset Crown = (Stem|Crown) c", NULL);
    assert_string_equal(model_graph(&model)->states[0].name, "Stem|Crown");
    assert_string_equal(model_graph(&model)->states[1].name, "Stem");
    assert_int_equal(model_affine(&model)->prefix, PREFIX_UNASKED);
    model_free(&model);
}

static void test_prefix_property(void **state) {
    (void)state;
    static const char *const cases[2][5] = {
        {"a* | b*", "a b*", "a b", "(a a)* b | (b b)* a", "b a* b"},
        {"(a|b)+", "a a a+", "(a a)* b | (a a a)* c", ".* - b", "a (b a)*"}};
    for (int holds = 0; holds < 2; holds++) {
        for (int i = 0; i < COUNT_OF(cases[0]); i++) {
            Text text = {0};
            text_printf(&text, TREE_MAPS "language %s\nstart 0, 0", cases[holds][i]);
            Model model = model_from(text.bytes, NULL);
            assert_int_equal(model_affine(&model)->prefix, holds ? PREFIX_HOLDS : PREFIX_FAILS);
            model_free(&model);
            text_free(&text);
        }
    }
    assert_graph(TREE_MAPS "language (a|b)+", "a0 b0");
    assert_graph(TREE_MAPS "automaton { final q; p -> q : a; q -> q : a }", "a0");
    assert_graph(TREE_MAPS "language a* | b*\nstart 1, 1", "a1 b2 =3; a1 =3; b2 =3; point");
    assert_graph(TREE_MAPS "start 1, 1", "a0 b0 c0 d0 =1; point");
}

static void test_markov_chains(void **state) {
    (void)state;
    assert_graph(TREE_MAPS "automaton { p -> p : a 0.7 b; p -> q : c 0.1; q -> p : d }",
                 "=1 =2; a1:0.7 b1:0.2 d2; c1:0.1");
    assert_graph(TREE_MAPS "automaton { final p; p -> p : a 3 b 1 c 0; p -> dead : d 4 }",
                 "a0:0.75 b0:0.25");
    assert_graph("map a = s(.5) weight 3\nmap b = a\nautomaton { p -> p : a b 1 }",
                 "a0:0.75 b0:0.25");
}

static void test_long_cycles_are_minimized(void **state) {
    (void)state;
    Model model = model_from(TREE_MAPS "language (a{7999} b a{7999} b)*", NULL);
    assert_int_equal(model_graph(&model)->state_count, 8000);
    model_free(&model);
}

static int step(const Graph *graph, int state, int map) {
    for (int i = 0; state != NOWHERE && i < graph->states[state].edge_count; i++)
        if (graph_edges(graph, state)[i].map == map)
            return graph_edges(graph, state)[i].source;
    return NOWHERE;
}

/* With a start point, a path reads a word if it ends at an inclusion of that point. */
static int words_count(const Graph *graph, int state, int length) {
    int count = 0;
    for (int i = 0; i < graph->states[state].edge_count; i++) {
        const Edge *edge = graph_edges(graph, state) + i;
        if (edge->map == MAP_NONE || graph->states[state].primitive)
            count++;
        else if (length > 0)
            count += words_count(graph, edge->source, length - 1);
    }
    return count;
}

typedef struct {
    const Graph *graph;
    const Words *words;
    int count;
} Check;

static bool graph_has_word(const Graph *graph, const char *first, const char *second) {
    int state = 0;
    for (const char *c = second + strlen(second); c > second; c--)
        state = step(graph, state, c[-1] - 'a');
    for (const char *c = first + strlen(first); c > first; c--)
        state = step(graph, state, c[-1] - 'a');
    return step(graph, state, MAP_NONE) != NOWHERE;
}

static void word_check(const char *word, void *context) {
    Check *check = context;
    check->count++;
    if (!graph_has_word(check->graph, "", word) ||
        !graph_has_word(check->graph, check->words->prefix, word))
        fail_msg("'%s' is missing from %s", word, check->words->text);
}

/* Whether two states have the same paths over the maps from `lowest` up. */
static bool paths_agree(const Graph *a, int p, const Graph *b, int q, int lowest, bool *seen) {
    if (p == NOWHERE || q == NOWHERE)
        return p == q;
    if (seen[p * b->state_count + q])
        return true;
    seen[p * b->state_count + q] = true;
    for (int map = lowest; map < 4; map++)
        if (!paths_agree(a, step(a, p, map), b, step(b, q, map), lowest, seen))
            return false;
    return true;
}

static bool states_agree(const Graph *a, int p, const Graph *b, int q, int lowest) {
    bool *seen = NEW(bool, a->state_count * b->state_count);
    bool agree = paths_agree(a, p, b, q, lowest, seen);
    free(seen);
    return agree;
}

static void assert_minimal(const Graph *graph) {
    for (int p = 0; p < int_min(graph->state_count, 40); p++)
        for (int q = 0; q < p; q++)
            assert_false(states_agree(graph, p, graph, q, MAP_NONE));
}

static void language_check(const Words *words) {
    Text text = {0};
    text_printf(&text, TREE_MAPS "%s", words->text);
    Model limits = model_from(text.bytes, NULL);
    text_printf(&text, "start 0, 0");
    Model started = model_from(text.bytes, NULL);
    Check check = {model_graph(&started), words};
    words_enumerate(words, LENGTH, word_check, &check);
    if (check.count != words_count(model_graph(&started), 0, LENGTH))
        fail_msg("extra words in %s", words->text);
    assert_true(check.count > 0);
    assert_int_equal(model_affine(&limits)->prefix, PREFIX_HOLDS);
    assert_true(states_agree(model_graph(&limits), 0, model_graph(&started), 0, 0));
    assert_minimal(model_graph(&limits));
    assert_minimal(model_graph(&started));
    model_free(&limits);
    model_free(&started);
    text_free(&text);
}

static void test_random_languages_match_their_words(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < SEEDS; seed++) {
        Words words;
        words_random_automaton(&words, seed);
        language_check(&words);
        words_random_expression(&words, seed);
        language_check(&words);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_spellings_of_the_tree_agree),
        cmocka_unit_test(test_states_keep_their_names),
        cmocka_unit_test(test_prefix_property),
        cmocka_unit_test(test_markov_chains),
        cmocka_unit_test(test_long_cycles_are_minimized),
        cmocka_unit_test(test_random_languages_match_their_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
