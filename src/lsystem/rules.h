/* Choosing and applying rules: what streaming, building a word and counting have in common. */
#pragma once

#include "lsystem/derive.h"

/* The hash that decides a module's rule at a step, and from which its successor's hashes come. The
 * `interpret` rules are at step STEPS_INTERPRETED. */
static inline uint64_t rewriting_hash(uint64_t module_hash, int step) {
    return hash_combine(module_hash, (uint64_t)step);
}

static inline uint64_t item_hash(uint64_t rewriting, ptrdiff_t items_left) {
    return hash_mix(rewriting + (uint64_t)items_left * 0x9e3779b97f4a7c15u);
}

static inline void item_evaluate(const Item *item, const double *variables, double *arguments) {
    for (int i = 0; i < item->argument_count; i++)
        arguments[i] =
            item->constants ? item->constants[i] : formula_evaluate(&item->arguments[i], variables);
}

/* Whether a rule's count of parameters and its condition fit; contexts are not looked at. */
static inline bool rule_fits(const Production *rule, int argument_count, const double *variables) {
    return rule->predecessor.argument_count == argument_count &&
           (!rule->condition.count || formula_evaluate(&rule->condition, variables) != 0);
}

/* The extra cost of evaluating a symbol's long formulas, in units of one plain module. */
static inline int symbol_extra_cost(const Lsystem *system, int symbol) {
    return system->symbols[symbol].formula_cost / 64;
}

typedef bool RuleTest(const Production *rule, void *subject);

/* The rule that is taken, of those that pass the test, or NULL. The candidates are the first
 * `count` of `rules`, or those with these ascending `numbers`. A random rule competes only with
 * those that likewise have or lack a context. */
static inline const Production *rule_choose_among(const Production *rules, const int *numbers,
                                                  int count, uint64_t rewriting, RuleTest *fits,
                                                  void *subject) {
    int i = 0;
    while (i < count && !fits(&rules[numbers ? numbers[i] : i], subject))
        i++;
    const Production *rule = i < count ? &rules[numbers ? numbers[i] : i] : NULL;
    if (!rule || rule->probability == 0)
        return rule;
    /* Weighted reservoir sampling: each further candidate replaces the choice with a probability
     * equal to its share of the weight so far. The uniform number is rescaled after each decision,
     * so that it can be used again. */
    bool contextual = rule->left.count || rule->right.count;
    double total = rule->probability, unit = hash_to_unit(rewriting);
    while (++i < count) {
        const Production *candidate = &rules[numbers ? numbers[i] : i];
        if (candidate->probability == 0 ||
            (candidate->left.count || candidate->right.count) != contextual ||
            !fits(candidate, subject))
            continue;
        double before = total;
        total += candidate->probability;
        unit *= total;
        rule = unit >= before ? candidate : rule;
        unit = unit >= before ? (unit - before) / candidate->probability : unit / before;
    }
    return rule;
}

/* The same among all the rules of a symbol. */
static inline const Production *rule_choose(const RuleTable *table, int symbol, uint64_t rewriting,
                                            RuleTest *fits, void *subject) {
    int first = table->first[symbol];
    return rule_choose_among(table->rules + first, NULL, table->first[symbol + 1] - first,
                             rewriting, fits, subject);
}

static inline bool module_fits(const Production *rule, void *module) {
    return rule_fits(rule, ((const Module *)module)->argument_count,
                     ((const Module *)module)->arguments);
}

/* The seed's axiom, and the hash from which those of its modules come. */
Phrase axiom_choose(const Lsystem *system, uint64_t seed, uint64_t *rewriting);
