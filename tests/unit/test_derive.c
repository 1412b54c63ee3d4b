/* L-systems: reading, deriving and counting, against known words and a plain rewriting. */
#include "base/embedded.h"
#include "formats/model_write.h"
#include "kinds/lsystem/model.h"
#include "lsystem/growth/growth.h"
#include "support/parsing.h"
#include "support/rewriting.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

#define BLOCK(lines) "lsystem {\n" lines "\n}\n"

/* Takes a bundled model's name too. */
static Model model_named(const char *text) {
    size_t length = strlen(text);
    for (const Embedded *file = embedded_models; file->name; file++)
        if (strncmp(file->name, text, length) == 0 && strcmp(file->name + length, ".frond") == 0)
            return model_from(file->text, NULL);
    return model_from(text, &(ModelRequest){.quiet = true});
}

static Text word_of(const Model *model, DeriveRequest request) {
    Derivation derivation;
    Error error;
    Text word = {0};
    assert_true(derivation_open(&derivation, model_lsystem(model), request, &error));
    for (const Module *module; (module = derivation_next_leaf(&derivation));)
        module_format(model_lsystem(model), module, &word);
    derivation_close(&derivation);
    return word;
}

static void assert_word(const char *text, int steps, const char *expected) {
    Model model = model_named(text);
    Text word = word_of(&model, (DeriveRequest){steps});
    assert_string_equal(text_string(&word), expected);
    text_free(&word);
    model_free(&model);
}

static void test_words(void **state) {
    (void)state;
    assert_word(BLOCK("axiom b\na -> ab\nb -> a"), 5, "abaababa");
    assert_word("lsystem { axiom α B }", 3, "αB");
    assert_word(BLOCK("axiom AB\nA ->\nB → A B # grows"), 2, "AB");
    assert_word(BLOCK("axiom F-\n- -> +\nF-->F -"), 2, "F-++");
    assert_word(BLOCK("axiom A\ntable { A -> AB }\ntable {\nA -> CA\n}"), 3, "CABB");
    assert_word(BLOCK("axiom B(2)A(4,4)\nA(x,y) : y <= 3 -> A(x*2,x+y)\nA(x,y) : y > 3 -> "
                      "B(x)A(x/y,0)\nB(x) : x < 1 -> C\nB(x) : x >= 1 -> B(x-1)"),
                4, "CB(1)A(8,7)");
    assert_word(BLOCK("axiom A(1)A(2)A(3)\nA(x) : (x = 1 or x = 3) and (x + 1) > 2 -> B"), 1,
                "A(1)A(2)B");
    assert_word(BLOCK("axiom ABC[DE][SG[HI[JK]L]MNO]\nBC < S > G[H]M -> x"), 1,
                "ABC[DE][xG[HI[JK]L]MNO]");
    assert_word(BLOCK("axiom b[+a]a[-a]a\nignore +-\nb < a -> b"), 1, "b[+b]b[-a]a");
    assert_word(BLOCK("axiom a[a]b[a]\n* < a > b -> c"), 1, "c[a]b[a]");
    assert_word(BLOCK("axiom A(1)B(2)C(3)\nA(x) < B(y) > C(z) : * -> B(100*x+10*y+z)"), 1,
                "A(1)B(123)C(3)");
    assert_word(BLOCK("axiom F\nF ::= %12(F)!\n( ::= (\nturtle alfonseca"), 2, "%12(%12(F)!)!");
    assert_word("x { angle=6\nAxiom Fq2\nF=@IQ\nf = 2F]F ; joined\nq=\n2 X\n}", 2, "@iq2@iq2fx");
}

static void test_errors(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {BLOCK("axiom F\nF -> F[+F[F]"), "m:3:7: this '[' is never closed"},
        {BLOCK("axiom F]"), "m:2:8: this ']' closes nothing"},
        {BLOCK("axiom A(1, 2)\nA(x) -> F"), "m:2:7: 'A' takes 1 parameter, not 2"},
        {BLOCK("axiom F(0,5)"), "m:2:7: 'F' takes at most 1 parameter, not 2"},
        {BLOCK("axiom A(1)\nA(x) -> F(y)"), "m:3:11: unknown name 'y'"},
        {BLOCK("axiom F\nF -> F : 1.5"), "m:3:10: a probability is from 0 to 1, not 1.5"},
        {BLOCK("axiom F\nF -> F : 0.5\nF -> : 0.4"),
         "m:4:8: the probabilities of the rules for 'F' add up to 0.9, not 1"},
        {BLOCK("axiom F\nF -> F\nF -> FF"), "m:4:1: 'F' already has a rule"},
        {BLOCK("axiom F\naxiom G"), "m:3:1: with several axioms, each needs a probability"},
        {BLOCK("axiom F\nF : 0.5 -> F"), "m:3:5: a condition compares numbers"},
        {BLOCK("axiom F\nAB -> F"), "m:3:2: a rule rewrites one symbol"},
        {BLOCK("axiom F\n[ -> F"), "m:3:1: '[' cannot have a rule"},
        {BLOCK("axoim F"), "m:2:1: unknown statement 'axoim'; did you mean 'axiom'?"},
        {BLOCK("F -> F"), "m:1:1: this L-system has no axiom"},
        {"lsystem {\naxiom F\n", "m:1:9: this '{' is never closed"},
        {"x {\nAngle 6\nAxiom F F\n}", "m:3:9: Fractint allows no space"},
        {"x {\nAngle 6\nAxiom F\nc=F\n}", "m:4:1: 'c' is a command that cannot have a rule"},
        {"x {\ntheta 1.5\nAxiom F\n}", "m:2:1: 'theta' is from another program's dialect"},
    };
    for (int i = 0; i < COUNT_OF(cases); i++)
        assert_refused(cases[i][0], NULL, cases[i][1]);
}

static void assert_same_module(const Module *a, const Module *b) {
    assert_true(a->symbol == b->symbol && a->hash == b->hash &&
                a->argument_count == b->argument_count);
    assert_memory_equal(a->arguments, b->arguments, (size_t)a->argument_count * sizeof(double));
}

/* Entering a module and expanding it must agree. */
static void assert_stream(Derivation *derivation, const Modules *plain) {
    int count = 0;
    Modules successor = {0};
    for (const Module *module; (module = derivation_next(derivation));) {
        if (successor.count > 0)
            assert_same_module(module, &successor.items[0]);
        successor.count = 0;
        if (module->leaf) {
            assert_true(count < plain->count);
            assert_same_module(module, &plain->items[count++]);
        } else {
            derivation_expand(derivation, module, &successor);
            derivation_enter(derivation);
        }
    }
    assert_int_equal(count, plain->count);
    ARRAY_FREE(successor);
}

static void test_random_systems(void **state) {
    (void)state;
    for (unsigned seed = 0; seed < 20 * (WITH_EVERYTHING + 1); seed++) {
        Text text = {0};
        lsystem_generate(seed, seed & WITH_EVERYTHING, &text);
        Model model = model_from(text.bytes, NULL);
        DeriveRequest request = {(int)(seed % 7), seed, true};
        Modules plain = rewrite_plainly(model_lsystem(&model), request);
        Derivation derivation;
        Error error;
        assert_true(derivation_open(&derivation, model_lsystem(&model), request, &error));
        assert_stream(&derivation, &plain);
        WordCounts counts;
        word_counts_find(&counts, model_lsystem(&model), request);
        assert_true(counts.certainty == CERTAINTY_EXACT || (seed & WITH_RANDOMNESS));
        if (counts.certainty == CERTAINTY_EXACT)
            assert_int_equal((int)counts.length.whole, plain.count);
        word_counts_free(&counts);
        derivation_close(&derivation);
        ARRAY_FREE(plain);
        model_free(&model);
        text_free(&text);
    }
}

/* Neighbouring pairs of choices, and the axiom over seeds. The bounds are at p = 0.001. */
static void test_frequencies(void **state) {
    (void)state;
    static const double shares[] = {0.2, 0.5, 0.3};
    Model model = model_named(BLOCK("axiom A(16)\nA(n) : n > 0 -> A(n-1)A(n-1)\nA(n) : n = 0 -> a "
                                    ": 0.2 || b : 0.5 || c : 0.3"));
    Text word = word_of(&model, (DeriveRequest){17});
    double seen[9] = {0}, chi = 0;
    for (size_t i = 0; i < word.length; i += 2)
        seen[3 * (word.bytes[i] - 'a') + word.bytes[i + 1] - 'a']++;
    for (int i = 0; i < 9; i++) {
        int first = i / 3;
        double expected = 32768 * shares[first] * shares[i % 3];
        chi += pow(seen[i] - expected, 2) / expected;
    }
    assert_true(chi < 26.12);
    text_free(&word);
    model_free(&model);

    model = model_named(BLOCK("axiom a : 0.33\naxiom b : 0.33\naxiom c : 0.33"));
    double axioms[3] = {0};
    for (uint64_t seed = 0; seed < 3000; seed++) {
        word = word_of(&model, (DeriveRequest){0, seed});
        axioms[text_string(&word)[0] - 'a']++;
        text_free(&word);
    }
    assert_true((pow(axioms[0] - 1000, 2) + pow(axioms[1] - 1000, 2) + pow(axioms[2] - 1000, 2)) /
                    1000 <
                13.82);
    model_free(&model);
}

static void test_counts(void **state) {
    (void)state;
    static const struct {
        const char *model;
        int steps;
        const char *drawn;
    } cases[] = {{"l-snowflake", 5, "3072"},
                 {"l-snowflake-vector", 4, "768"},
                 {"l-snowflake-tables", 5, "3072"},
                 {"l-peano", 3, "1457"},
                 {"l-hilbert", 4, "255"},
                 {"l-cantor", 7, "128"},
                 {"l-cantor-vector", 7, "128"},
                 {"l-herb", 5, "2512"},
                 {"l-herb-bracketed", 5, "2512"},
                 {"l-leafy", 4, "328"},
                 {"l-hand", 10, "26092"},
                 {"l-koch", 50, "1267650600228229401496703205376"},
                 {"l-koch", 100, "1.60693804425899e+60"},
                 {BLOCK("axiom F\nF -> FFF : 0.25\nF -> F : 0.75"), 3, "3.375"}};
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Model model = model_named(cases[i].model);
        WordCounts counts;
        word_counts_find(&counts, model_lsystem(&model), (DeriveRequest){cases[i].steps});
        Count drawn = {.is_whole = true};
        for (int s = 0; s < model_lsystem(&model)->symbol_count; s++) {
            Action action = model_lsystem(&model)->symbols[s].action;
            Count more = counts.symbols[s];
            if (action == ACTION_DRAW || action == ACTION_VECTOR)
                drawn = (Count){drawn.value + more.value, drawn.whole + more.whole,
                                drawn.is_whole && more.is_whole};
        }
        Text text = {0};
        count_format(drawn, &text);
        assert_string_equal(text.bytes, cases[i].drawn);
        text_free(&text);
        word_counts_free(&counts);
        model_free(&model);
    }
}

static void test_growth(void **state) {
    (void)state;
    const struct {
        const char *model;
        Growth growth;
    } cases[] = {
        {"l-fibonacci", {GROWTH_EXPLOSIVE, (1 + sqrt(5)) / 2}},
        {"l-tree-random", {GROWTH_EXPLOSIVE, 0.33 * 5 + 0.67 * 3, CERTAINTY_EXPECTED}},
        {"l-plant-delayed", {GROWTH_EXPLOSIVE, 1.6956207695598620}}, /* x^3 = x^2 + 2 */
        {BLOCK("axiom A\nA -> AB\nB -> BC\nZ -> ZZ"), {GROWTH_LIMITED, 1}},
        {BLOCK("axiom A\nA -> BB\nB ->"), {GROWTH_TERMINATING, 0}},
        {BLOCK("axiom A\nA -> A ||"), {GROWTH_LIMITED, 0.5, CERTAINTY_EXPECTED}},
        {BLOCK("axiom A\ntable { A -> AA }\ntable { A -> AAA }"), {GROWTH_EXPLOSIVE, sqrt(6)}},
        {BLOCK("axiom A(1)\nA(n) : n > 0 -> FA(n + 1)"), {GROWTH_LIMITED, 1, CERTAINTY_ESTIMATED}},
        {BLOCK("axiom A(1)\nA(n) : n > 0 -> A(n + 1)A(n + 1)"),
         {GROWTH_EXPLOSIVE, 2, CERTAINTY_ESTIMATED}},
        {BLOCK("axiom A\nA -> AA\nB < A -> B"), {GROWTH_EXPLOSIVE, 2, CERTAINTY_ESTIMATED}},
    };
    for (int i = 0; i < COUNT_OF(cases); i++) {
        Model model = model_named(cases[i].model);
        Growth growth = growth_find(model_lsystem(&model));
        assert_int_equal(growth.kind, cases[i].growth.kind);
        assert_int_equal(growth.certainty, cases[i].growth.certainty);
        assert_near(growth.rate, cases[i].growth.rate);
        model_free(&model);
    }
}

static void test_fractint_is_written_as_a_block(void **state) {
    (void)state;
    Model model = model_named("x {\nAngle 5\nAxiom F||#\nF=F->2\\7.5D:\n#=C3(\n}");
    Text text = {0};
    model_write(&model, &(ModelEdits){0}, &text);
    assert_word(text.bytes, 1, "f->2\\7.5d∶||c3(");
    Model again = model_from(text.bytes, NULL);
    assert_near(model_lsystem(&again)->angle, 72);
    assert_near(model_lsystem(&again)->heading, 0);
    assert_near(model_lsystem(&again)->about_turn, -144);
    model_free(&again);
    model_free(&model);
    text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_words),
                                       cmocka_unit_test(test_errors),
                                       cmocka_unit_test(test_random_systems),
                                       cmocka_unit_test(test_frequencies),
                                       cmocka_unit_test(test_counts),
                                       cmocka_unit_test(test_growth),
                                       cmocka_unit_test(test_fractint_is_written_as_a_block)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
