#include "support/rewriting.h"

#include "lsystem/rules.h"

#include <string.h>

static char letter_generate(Random *random) {
    return "FFABCf"[random_below(random, 6)];
}

/* Of the letters, only A has parameters. */
static void word_generate(Random *random, unsigned features, const char *arguments, int least,
                          Text *text) {
    const char *turns = features & WITH_SPACE ? "+-&^/\\" : "+-";
    int open = 0;
    for (int left = least + random_below(random, 6); left > 0; left--) {
        if (random_below(random, 5) == 0)
            text_printf(text, "[%s", open++ ? "" : " ");
        if (random_below(random, 3) == 0)
            text_printf(text, "%c", turns[random_below(random, (int)strlen(turns))]);
        char letter = letter_generate(random);
        text_printf(text, "%c%s", letter,
                    letter == 'A' && (features & WITH_PARAMETERS) ? arguments : "");
        for (; open > 0 && (left == 1 || random_below(random, 2)); open--)
            text_printf(text, "]");
    }
}

static void rule_generate(Random *random, unsigned features, const char *head,
                          const char *arguments, Text *text) {
    bool stochastic = (features & WITH_RANDOMNESS) && random_below(random, 2);
    for (int i = 0; i <= stochastic; i++) {
        text_printf(text, "%s -> ", head);
        word_generate(random, features, arguments, 0, text);
        text_printf(text, "%s\n", !stochastic ? "" : i ? " : 0.7" : " : 0.3");
    }
}

static void table_generate(Random *random, unsigned features, Text *text) {
    bool parameters = features & WITH_PARAMETERS;
    const char *heads[] = {"F", "B", "C", parameters ? "A(n, x) : n > 0 and x < 9" : "A",
                           "A(n, x) : n = 0"};
    for (int i = 0; i < 4 + parameters; i++)
        if (random_below(random, 5) > 0)
            rule_generate(random, features, heads[i], i < 3 ? "(2, 1)" : "(n - 1, x * 1.5)", text);
    const char *contexts[] = {"F < B",    "F > B",
                              "BF < F",   "F < C > FF",
                              "B > [F]F", parameters ? "A(n, x) < F : n > 1" : "A < F"};
    for (int i = 0; (features & WITH_CONTEXTS) && i < COUNT_OF(contexts); i++)
        if (random_below(random, 3) > 0)
            rule_generate(random, features, contexts[i], i == 5 ? "(n, x + 1)" : "(1, 2)", text);
}

void lsystem_generate(uint64_t seed, unsigned features, Text *text) {
    Random random = {seed};
    text_printf(text, "lsystem {\nangle %d\nignore + - f\n", 15 + random_below(&random, 100));
    for (int i = 0; i < (features & WITH_RANDOMNESS ? 2 : 1); i++) {
        text_printf(text, "axiom ");
        word_generate(&random, features, "(3, 0.5)", 2, text);
        text_printf(text, "%s\n", features & WITH_RANDOMNESS ? " : 0.5" : "");
    }
    for (int left = features & WITH_TABLES ? 2 + random_below(&random, 2) : 1; left > 0; left--) {
        text_printf(text, "%s", features & WITH_TABLES ? "table {\n" : "");
        table_generate(&random, features, text);
        text_printf(text, "%s", features & WITH_TABLES ? "}\n" : "");
    }
    if (features & WITH_INTERPRETATION) {
        rule_generate(&random, features, "interpret B", "(0, 1)", text);
        text_printf(text, "interpret + -> +(40) \"(0.8)\n");
    }
    if ((features & WITH_INTERPRETATION) && (features & WITH_PARAMETERS))
        text_printf(text, "interpret A(n, x) -> F(x)\n");
    text_printf(text, "}\n");
}

typedef struct {
    const Lsystem *system;
    const Modules *word;
    int index, count;
    double variables[LSYSTEM_MAX_VARIABLES];
} Match;

/* 1 for an opening bracket, -1 for a closing one. */
static int nesting(const Lsystem *system, int symbol) {
    return (system->symbols[symbol].action == ACTION_PUSH) -
           (system->symbols[symbol].action == ACTION_POP);
}

static bool match_take(Match *match, int index, const Item *item) {
    if (index < 0 || index >= match->word->count)
        return false;
    const Module *module = &match->word->items[index];
    if (module->symbol != item->symbol || module->argument_count != item->argument_count)
        return false;
    for (int i = 0; i < module->argument_count; i++)
        match->variables[match->count++] = module->arguments[i];
    return true;
}

static int match_step_left(const Match *match, int at) {
    for (int depth = 0; --at >= 0;) {
        int symbol = match->word->items[at].symbol, change = nesting(match->system, symbol);
        if (depth == 0 && change == 0 && !match->system->symbols[symbol].ignored)
            break;
        depth = int_max(depth - change, 0);
    }
    return at;
}

static int match_step_right(const Match *match, int at, int wanted) {
    for (int depth = 0; ++at < match->word->count;) {
        int symbol = match->word->items[at].symbol, change = nesting(match->system, symbol);
        bool passed = match->system->symbols[symbol].ignored || (wanted <= 0 && change > 0) ||
                      (wanted < 0 && change == 0);
        if (depth == 0 && !passed)
            break;
        depth += change;
    }
    return at;
}

static bool match_fits(const Production *rule, void *subject) {
    Match *match = subject;
    match->count = 0;
    bool fits = match_take(match, match->index, &rule->predecessor);
    for (int i = 0; fits && i < rule->left.count; i++) {
        int at = match->index;
        for (int k = i; k < rule->left.count; k++)
            at = match_step_left(match, at);
        fits = match_take(match, at, &rule->left.items[i]);
    }
    for (int i = 0, at = match->index; fits && i < rule->right.count; i++) {
        at = match_step_right(match, at, nesting(match->system, rule->right.items[i].symbol));
        fits = match_take(match, at, &rule->right.items[i]);
    }
    return fits &&
           (!rule->condition.count || formula_evaluate(&rule->condition, match->variables) != 0);
}

static void phrase_append(Modules *word, Phrase phrase, uint64_t hash, const double *variables) {
    for (int i = 0; i < phrase.count; i++) {
        const Item *item = &phrase.items[i];
        Module module = {item->symbol, item->argument_count, .leaf = true,
                         .hash = item_hash(hash, phrase.count - i)};
        for (int k = 0; k < item->argument_count; k++)
            module.arguments[k] = formula_evaluate(&item->arguments[k], variables);
        ARRAY_PUSH(*word, module);
    }
}

static void word_rewrite(const Lsystem *system, Modules *word, const RuleTable *table, int step) {
    Modules next = {0};
    for (int i = 0; i < word->count; i++) {
        Match match = {system, word, i};
        uint64_t hash = rewriting_hash(word->items[i].hash, step);
        const Production *rule =
            rule_choose(table, word->items[i].symbol, hash, match_fits, &match);
        if (rule && match_fits(rule, &match))
            phrase_append(&next, rule->successor, hash, match.variables);
        else
            ARRAY_PUSH(next, word->items[i]);
    }
    ARRAY_FREE(*word);
    *word = next;
}

Modules rewrite_plainly(const Lsystem *system, DeriveRequest request) {
    Modules word = {0};
    uint64_t hash;
    Phrase axiom = axiom_choose(system, request.seed, &hash);
    phrase_append(&word, axiom, hash, NULL);
    for (int step = 0; step < request.steps; step++)
        word_rewrite(system, &word, &system->tables[step % system->table_count], step);
    if (request.interpret)
        word_rewrite(system, &word, &system->interpretation, STEPS_INTERPRETED);
    return word;
}
