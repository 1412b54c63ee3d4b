/* Systems with many context rules for a symbol, which go through the index, against plain
 * rewriting.
 */
#include "kinds/lsystem/model.h"
#include "support/parsing.h"
#include "support/rewriting.h"

#include <setjmp.h>
#include <stdarg.h>
#include <string.h>

#include <cmocka.h>

enum { SYSTEMS = 60, TRIES = 150, STEPS = 7 };

static const char *pick(Random *random, const char *const *choices, int count) {
    return choices[random_below(random, count)];
}

#define PICK(random, choices) pick(random, choices, COUNT_OF(choices))

static void system_write(Random *random, Text *text) {
    static const char *const lefts[] = {"",     "a <",   "b <",    "ab <",   "ba <",
                                        "aa <", "bab <", "c(u) <", "c(u)a <"};
    static const char *const middles[] = {"a", "b", "c(x)"};
    static const char *const rights[] = {"",      "> a",    "> b",      "> ab",   "> ba",
                                         "> [a]", "> [b]a", "> [a[b]]", "> c(v)", "> []b"};
    static const char *const words[] = {"a",        "b",     "ab",    "b+a",  "a[b]",
                                        "[a[b]a]b", "c(1)a", "bc(2)", "[+a]a"};
    text_printf(text, "lsystem {\nignore +\naxiom ab[a]bc(1)a[b]aab\n");
    for (int i = 0; i < TRIES; i++) {
        Text head = {0};
        const char *left = PICK(random, lefts), *middle = PICK(random, middles),
                   *right = PICK(random, rights);
        text_printf(&head, "\n%s %s %s ", left, middle, right);
        bool has_u = strchr(left, 'u'), has_v = strchr(right, 'v');
        if (!strstr(text->bytes, head.bytes)) {
            text_printf(text, "%s%s -> %s%s", head.bytes + 1, has_u && i % 2 ? ": u > 1" : "",
                        PICK(random, words),
                        has_v   ? "c(v + 1)"
                        : has_u ? "c(u)"
                                : "");
            text_printf(text, "%s%s\n", i % 3 ? "" : " || ", i % 3 ? "" : PICK(random, words));
        }
        text_free(&head);
    }
    for (int x = 2; x < 12; x++)
        text_printf(text, "c(x) : x == %d -> %sc(x - 1)\n", x, PICK(random, words));
    text_printf(text, "}\n");
}

static void test_the_index_finds_the_same_rules(void **state) {
    (void)state;
    int modules = 0;
    for (uint64_t seed = 0; seed < SYSTEMS; seed++) {
        Text text = {0};
        system_write(&(Random){hash_mix(seed + 1)}, &text);
        Model model = model_from(text.bytes, NULL);
        DeriveRequest request = {STEPS, seed};
        Modules plain = rewrite_plainly(model_lsystem(&model), request);
        Derivation derivation;
        assert_true(derivation_open(&derivation, model_lsystem(&model), request, &(Error){0}));
        for (int i = 0; i < plain.count; i++, modules++) {
            const Module *module = derivation_next_leaf(&derivation);
            if (!module || module->symbol != plain.items[i].symbol ||
                (module->argument_count && module->arguments[0] != plain.items[i].arguments[0]))
                fail_msg("module %d differs in\n%s", i, text.bytes);
        }
        assert_null(derivation_next_leaf(&derivation));
        derivation_close(&derivation);
        ARRAY_FREE(plain);
        model_free(&model);
        text_free(&text);
    }
    assert_true(modules > 500 * SYSTEMS);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(test_the_index_finds_the_same_rules)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
