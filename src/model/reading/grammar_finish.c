/* The checks that need the whole L-system, and the making of its tables. */
#include "model/reading/grammar.h"

#include "base/random.h"
#include "base/table.h"

#include <string.h>

/* Rules that fit the same modules, and so must be one rule or a random choice. */
typedef struct {
    int count, possible;
    double sum;
    const DraftRule *last;
} RuleGroup;

static uint64_t phrase_hash(uint64_t hash, const Item *items, int count) {
    for (int i = 0; i < count; i++)
        hash = hash_combine(hash_combine(hash, (uint64_t)items[i].symbol),
                            (uint64_t)items[i].argument_count);
    return hash_combine(hash, (uint64_t)count);
}

static uint64_t group_key(const DraftRule *draft) {
    const Production *rule = &draft->rule;
    uint64_t hash = phrase_hash((uint64_t)draft->table, &rule->predecessor, 1);
    hash = phrase_hash(phrase_hash(hash, rule->left.items, rule->left.count), rule->right.items,
                       rule->right.count);
    for (int i = 0; i < rule->condition.count; i++) {
        const Instruction *step = &rule->condition.instructions[i];
        hash = hash_combine(hash_combine(hash, number_bits(step->number)),
                            (uint64_t)step->operation << 32 | (uint64_t)step->variable);
    }
    return hash;
}

static bool group_add(Grammar *grammar, RuleGroup *group, const DraftRule *draft, bool axiom) {
    const Item *predecessor = &draft->rule.predecessor;
    if (group->last && !(group->last->random && draft->random))
        return axiom ? grammar_error(
                           grammar, predecessor->offset,
                           "with several axioms, each needs a probability, as in 'axiom F : 0.5'")
                     : grammar_error(grammar, predecessor->offset,
                                     "'%s' already has a rule; to choose at random, give each a "
                                     "probability or join them with '||'",
                                     grammar->symbols.items[predecessor->symbol].spelling);
    double probability = draft->random ? draft->rule.probability : 1;
    *group = (RuleGroup){group->count + 1, group->possible + (probability > 0),
                         group->sum + probability, draft};
    return true;
}

/* Checks and normalizes the probabilities, and leaves out the rules that have none. A sum may be
 * off by as much as rounding each to two decimals explains. */
static bool probabilities_normalize(Grammar *grammar, DraftRule *rules, int *count, bool axiom) {
    Table numbers = {0};
    RuleGroup *groups = NEW(RuleGroup, *count + 1);
    bool good = true;
    for (int i = 0; good && i < *count; i++) {
        int *number = table_at(&numbers, group_key(&rules[i]));
        *number = *number ? *number : i + 1;
        good = group_add(grammar, &groups[*number], &rules[i], axiom);
    }
    for (int i = 1; good && i <= *count; i++)
        if (groups[i].last &&
            fabs(groups[i].sum - 1) > double_min(0.005 * groups[i].count, 0.05) + 1e-9)
            good = grammar_error(
                grammar, groups[i].last->probability_offset,
                "the probabilities of %s%s%s add up to %g, not 1",
                axiom ? "the axioms" : "the rules for '",
                axiom ? ""
                      : grammar->symbols.items[groups[i].last->rule.predecessor.symbol].spelling,
                axiom ? "" : "'", groups[i].sum);
    int kept = 0;
    for (int i = 0; good && i < *count; i++) {
        const RuleGroup *group = &groups[*table_at(&numbers, group_key(&rules[i]))];
        if (rules[i].random && rules[i].rule.probability == 0)
            continue;
        rules[i].rule.probability =
            group->possible > 1 ? rules[i].rule.probability / group->sum : 0;
        rules[kept++] = rules[i];
    }
    *count = kept;
    free(groups);
    table_free(&numbers);
    return good;
}

static void actions_assign_defaults(Grammar *grammar) {
    Lsystem *system = grammar->system;
    system->space = system->tropism.z != 0 ? 3 : 2;
    for (int s = 0; s < grammar->symbols.count; s++) {
        Symbol *symbol = &grammar->symbols.items[s];
        Action usual = grammar_default_action(grammar, s);
        bool replaced = (usual == ACTION_DRAW && (grammar->draw_given || system->vectors)) ||
                        (usual == ACTION_MOVE && (grammar->move_given || system->vectors));
        if (symbol->action == ACTION_NONE && !replaced)
            symbol->action = usual;
    }
}

/* For each symbol, a COUNT_BIT for each number of arguments. */
typedef struct {
    unsigned rewritten, interpreted, written;
} Arities;

static int arity_least(unsigned bits) {
    return __builtin_ctz(bits);
}

static bool arity_refuse(Grammar *grammar, const Item *item, const char *bound, int expected) {
    const char *text = grammar->source->text + item->offset;
    return grammar_error(
        grammar, item->offset, "'%s' takes %s%d parameter%s, not %d%s",
        grammar->symbols.items[item->symbol].spelling, bound, expected, expected == 1 ? "" : "s",
        item->argument_count,
        item->argument_count > expected ? text_comma_hint(text, strcspn(text, ")\n")) : "");
}

static bool item_check(Grammar *grammar, const Item *item, const Arities *arities, bool final) {
    const Symbol *symbol = &grammar->symbols.items[item->symbol];
    Action action = symbol->action;
    unsigned ruled = final ? 0 : arities->rewritten | arities->interpreted;
    if (action == ACTION_PITCH_DOWN || action == ACTION_PITCH_UP || action == ACTION_ROLL_LEFT ||
        action == ACTION_ROLL_RIGHT || symbol->vector.z != 0)
        grammar->system->space = 3;
    if (ruled & COUNT_BIT(item->argument_count))
        return true;
    if (ruled && (arities->rewritten || action == ACTION_NONE))
        return arity_refuse(grammar, item, "",
                            arity_least(arities->rewritten ? arities->rewritten : ruled));
    bool bare = action_is_bracket(action) || action == ACTION_TURN_AROUND ||
                action == ACTION_LEVEL || action == ACTION_CUT || action == ACTION_POLYGON_VERTEX;
    if (bare && item->argument_count > 0)
        return arity_refuse(grammar, item, "", 0);
    /* A symbol with rules may carry more, which the turtle passes over. */
    if (action != ACTION_NONE && item->argument_count > 1 &&
        !((arities->rewritten | arities->interpreted) & COUNT_BIT(item->argument_count)))
        return arity_refuse(grammar, item, "at most ", 1);
    return true;
}

static bool successor_check(Grammar *grammar, const DraftRule *draft, Arities *arities) {
    for (int i = 0; i < draft->rule.successor.count; i++) {
        const Item *item = &draft->rule.successor.items[i];
        arities[item->symbol].written |= COUNT_BIT(item->argument_count);
        if (!item_check(grammar, item, &arities[item->symbol], draft->table == TABLE_INTERPRET))
            return false;
    }
    return true;
}

static bool context_check(Grammar *grammar, Phrase context, const Arities *arities) {
    for (int i = 0; i < context.count; i++) {
        const Item *item = &context.items[i];
        unsigned written = arities[item->symbol].written;
        if (written && !(written & COUNT_BIT(item->argument_count)))
            return arity_refuse(grammar, item, "", arity_least(written));
        if (grammar->symbols.items[item->symbol].ignored)
            return grammar_error(grammar, item->offset,
                                 "'%s' is ignored, so this context can never be found",
                                 grammar->symbols.items[item->symbol].spelling);
    }
    return true;
}

static bool parameters_check(Grammar *grammar) {
    Arities *arities = NEW(Arities, grammar->symbols.count + 1);
    const DraftRule *rules = grammar->rules.items;
    for (int i = 0; i < grammar->rules.count; i++) {
        const Item *item = &rules[i].rule.predecessor;
        Arities *own = &arities[item->symbol];
        *(rules[i].table == TABLE_INTERPRET ? &own->interpreted : &own->rewritten) |=
            COUNT_BIT(item->argument_count);
    }
    bool good = true;
    for (int i = 0; good && i < grammar->axioms.count; i++)
        good = successor_check(grammar, &grammar->axioms.items[i], arities);
    for (int i = 0; good && i < grammar->rules.count; i++)
        good = successor_check(grammar, &rules[i], arities);
    for (int i = 0; good && i < grammar->rules.count; i++)
        good = context_check(grammar, rules[i].rule.left, arities) &&
               context_check(grammar, rules[i].rule.right, arities);
    free(arities);
    return good;
}

static bool rule_has_context(const Production *rule) {
    return rule->left.count > 0 || rule->right.count > 0;
}

/* A rule such as `+ -> +`, which says only what holds anyway unless another rule comes after it. */
static bool rule_is_identity(const Production *rule) {
    return !rule_has_context(rule) && !rule->condition.count && !rule->predecessor.argument_count &&
           rule->successor.count == 1 &&
           rule->successor.items[0].symbol == rule->predecessor.symbol &&
           !rule->successor.items[0].argument_count;
}

static void rule_note(Grammar *grammar, const Production *rule, int table) {
    Lsystem *system = grammar->system;
    Symbol *symbol = &grammar->symbols.items[rule->predecessor.symbol];
    bool parametric = rule->predecessor.argument_count > 0 || rule->condition.count > 0;
    symbol->formula_cost += formula_length(&rule->condition);
    for (int i = 0; i < rule->successor.count; i++) {
        const Item *item = &rule->successor.items[i];
        for (int k = 0; !item->constants && k < item->argument_count; k++)
            symbol->formula_cost += formula_length(&item->arguments[k]);
    }
    if (table == TABLE_INTERPRET) {
        symbol->interpreted = true;
        system->interpretation_is_random |= rule->probability > 0;
        system->interpretation_varies |= parametric || rule->probability > 0;
        return;
    }
    for (int i = 0; i < rule->successor.count; i++)
        parametric |= !rule->successor.items[i].constants;
    symbol->rewritten = true;
    system->parametric |= parametric;
    system->stochastic |= rule->probability > 0;
    system->contextual |= rule_has_context(rule);
}

/* A counting sort by symbol. */
static RuleTable table_make(Grammar *grammar, int table) {
    int symbols = grammar->symbols.count;
    int *first = ARENA_NEW(grammar->arena, int, symbols + 1), *next = NEW(int, symbols + 1);
    const DraftRule *drafts = grammar->rules.items;
    for (int i = 0; i < grammar->rules.count; i++)
        next[drafts[i].rule.predecessor.symbol] += drafts[i].table == table;
    for (int i = 0; i < grammar->rules.count; i++)
        if (drafts[i].table == table && next[drafts[i].rule.predecessor.symbol] == 1 &&
            rule_is_identity(&drafts[i].rule))
            next[drafts[i].rule.predecessor.symbol] = 0;
    for (int s = 0; s < symbols; s++) {
        first[s + 1] = first[s] + next[s];
        next[s] = first[s];
    }
    Production *rules = ARENA_NEW(grammar->arena, Production, first[symbols] + 1);
    for (int pass = 0; pass < 2; pass++) {
        for (int i = 0; i < grammar->rules.count; i++) {
            const Production *rule = &drafts[i].rule;
            int s = rule->predecessor.symbol;
            if (drafts[i].table == table && rule_has_context(rule) == (pass == 0) &&
                next[s] < first[s + 1]) {
                rules[next[s]++] = *rule;
                rule_note(grammar, rule, table);
            }
        }
    }
    free(next);
    return (RuleTable){rules, first};
}

bool grammar_finish(Grammar *grammar) {
    Lsystem *system = grammar->system;
    actions_assign_defaults(grammar);
    if (!parameters_check(grammar) ||
        !probabilities_normalize(grammar, grammar->axioms.items, &grammar->axioms.count, true) ||
        !probabilities_normalize(grammar, grammar->rules.items, &grammar->rules.count, false))
        return false;
    system->axiom_count = grammar->axioms.count;
    Axiom *axioms = ARENA_NEW(grammar->arena, Axiom, system->axiom_count);
    for (int i = 0; i < system->axiom_count; i++) {
        const Production *rule = &grammar->axioms.items[i].rule;
        axioms[i] = (Axiom){rule->successor, system->axiom_count > 1 ? rule->probability : 1};
    }
    system->axioms = axioms;
    system->table_count = int_max(system->table_count, 1);
    RuleTable *tables = ARENA_NEW(grammar->arena, RuleTable, system->table_count);
    for (int i = 0; i < system->table_count; i++)
        tables[i] = table_make(grammar, i);
    system->tables = tables;
    system->interpretation = table_make(grammar, TABLE_INTERPRET);
    system->symbol_count = grammar->symbols.count;
    ARRAY_RESERVE(grammar->symbols, 1);
    system->symbols = arena_copy(grammar->arena, grammar->symbols.items,
                                 (size_t)system->symbol_count, sizeof(Symbol));
    /* Fractint turns round by a whole number of turns, clockwise. */
    double directions = round(360 / system->angle);
    bool odd = system->dialect == DIALECT_FRACTINT && fmod(directions, 2) == 1;
    system->about_turn = odd ? -floor(directions / 2) * system->angle : 180;
    return true;
}
