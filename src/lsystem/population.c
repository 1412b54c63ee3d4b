#include "lsystem/population.h"

#include "lsystem/rules.h"

#include <string.h>

void count_add(Count *sum, Count more) {
    sum->is_whole = sum->is_whole && more.is_whole &&
                    !__builtin_add_overflow(sum->whole, more.whole, &sum->whole);
    sum->value = sum->is_whole ? (double)sum->whole : sum->value + more.value;
}

static Count count_scale(Count count, double share) {
    return share == 1 ? count : (Count){count.value * share};
}

static unsigned formula_variables(const Formula *formula) {
    unsigned bits = 0;
    for (int i = 0; i < formula->count; i++)
        if (formula->instructions[i].operation == OP_VARIABLE &&
            formula->instructions[i].variable < LSYSTEM_MAX_ARGUMENTS)
            bits |= 1u << formula->instructions[i].variable;
    return bits;
}

static bool deciding_propagate(const Lsystem *system, const RuleTable *table, unsigned *deciding) {
    bool changed = false;
    for (int r = 0; r < table->first[system->symbol_count]; r++) {
        const Production *rule = &table->rules[r];
        unsigned bits = formula_variables(&rule->condition),
                 *own = &deciding[rule->predecessor.symbol];
        for (int i = 0; i < rule->successor.count; i++) {
            const Item *item = &rule->successor.items[i];
            for (int k = 0; k < item->argument_count; k++)
                bits |=
                    deciding[item->symbol] >> k & 1 ? formula_variables(&item->arguments[k]) : 0;
        }
        changed |= (bits & ~*own) != 0;
        *own |= bits;
    }
    return changed;
}

unsigned *arguments_find_deciding(const Lsystem *system) {
    enum { MAX_ROUNDS = 64 };
    unsigned *deciding = NEW(unsigned, system->symbol_count + 1);
    for (int round = 0; round < MAX_ROUNDS; round++) {
        bool changed = deciding_propagate(system, &system->interpretation, deciding);
        for (int t = 0; t < system->table_count; t++)
            changed |= deciding_propagate(system, &system->tables[t], deciding);
        if (!changed)
            return deciding;
    }
    return memset(deciding, 0xff, (size_t)system->symbol_count * sizeof *deciding);
}

int population_add(Population *population, KindCount kind) {
    uint64_t key = hash_mix((uint64_t)kind.symbol << 32 | (uint64_t)kind.table << 8 |
                            (uint64_t)kind.argument_count);
    for (int i = 0; i < kind.argument_count; i++) {
        if (!(population->deciding[kind.symbol] >> i & 1))
            kind.arguments[i] = 0;
        key = hash_combine(key, number_bits(kind.arguments[i]));
    }
    population->effort++;
    int *number = table_at(&population->numbers, key);
    if (*number) {
        count_add(&population->kinds.items[*number - 1].count, kind.count);
    } else {
        ARRAY_PUSH(population->kinds, kind);
        *number = population->kinds.count;
    }
    return *number - 1;
}

static void phrase_add(Population *population, Phrase phrase, const double *variables, int table,
                       Count count) {
    for (int i = 0; i < phrase.count; i++) {
        const Item *item = &phrase.items[i];
        KindCount kind = {item->symbol, item->argument_count, table, .count = count};
        item_evaluate(item, variables, kind.arguments);
        population_add(population, kind);
    }
}

void population_add_axioms(Population *population) {
    for (int i = 0; i < population->system->axiom_count; i++) {
        const Axiom *axiom = &population->system->axioms[i];
        phrase_add(population, axiom->word, NULL, 0, count_scale(COUNT_ONE, axiom->probability));
    }
}

double population_add_successors(Population *population, const KindCount *kind,
                                 const RuleTable *rules, int table) {
    const Production *first = rules->rules + rules->first[kind->symbol],
                     *end = rules->rules + rules->first[kind->symbol + 1];
    population->effort += end - first + 4 * symbol_extra_cost(population->system, kind->symbol);
    while (first < end && !rule_fits(first, kind->argument_count, kind->arguments))
        first++;
    if (first == end) {
        KindCount same = *kind;
        same.table = table;
        population_add(population, same);
        return 0;
    }
    double total = 0, written = 0;
    end = first->probability > 0 ? end : first + 1;
    for (const Production *rule = first; rule < end; rule++)
        total += rule_fits(rule, kind->argument_count, kind->arguments) ? rule->probability : 0;
    for (const Production *rule = first; rule < end; rule++) {
        double share = total > 0 ? rule->probability / total : 1;
        if (share == 0 || !rule->successor.count ||
            !rule_fits(rule, kind->argument_count, kind->arguments))
            continue;
        phrase_add(population, rule->successor, kind->arguments, table,
                   count_scale(kind->count, share));
        written += kind->count.value * share * rule->successor.count;
    }
    return written;
}

void population_clear(Population *population) {
    ARRAY_FREE(population->kinds);
    table_free(&population->numbers);
    *population = (Population){population->system, population->deciding};
}
