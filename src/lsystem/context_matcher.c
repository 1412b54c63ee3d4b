#include "lsystem/context_matcher.h"

#include "lsystem/rules.h"

enum { NO_INDEX = -1, REMEMBERED_CHOICES = 1 << 12 };
enum { FEW_RULES = 6 }; /* trying each of so many is quicker than looking one up */

static const Symbol *symbol_at(const BuiltWord *word, int index) {
    return &word->system->symbols[word->cells.items[index].symbol];
}

/* One sweep, which holds the last module seen and restores it at the end of each branch. */
static void links_sweep(const BuiltWord *word, TreeLinks *links, bool forward) {
    ARRAY(int) saved = {0};
    int count = word->cells.count, last = NO_INDEX;
    for (int k = 0; k < count; k++) {
        int i = forward ? k : count - 1 - k;
        const Symbol *symbol = symbol_at(word, i);
        *(forward ? &links[i].before : &links[i].after) = last;
        if (symbol->action == (forward ? ACTION_PUSH : ACTION_POP)) {
            ARRAY_PUSH(saved, last);
            last = forward ? last : NO_INDEX;
        } else if (symbol->action == (forward ? ACTION_POP : ACTION_PUSH) && saved.count > 0) {
            last = saved.items[--saved.count];
        } else if (!symbol->ignored) {
            last = i;
        }
    }
    ARRAY_FREE(saved);
}

/* Whether the module at `index` is the item; if so, its arguments become variables from `first`. */
static bool matcher_bind(ContextMatcher *matcher, int index, const Item *item, int first) {
    if (index == NO_INDEX)
        return false;
    const WordCell *cell = &matcher->word->cells.items[index];
    if (cell->symbol != item->symbol || cell->argument_count != item->argument_count)
        return false;
    for (int i = 0; i < cell->argument_count; i++)
        matcher->variables[first + i] = matcher->word->arguments.items[cell->first_argument + i];
    return true;
}

static bool left_fits(ContextMatcher *matcher, Phrase context) {
    for (int i = 0; i < context.count; i++)
        matcher->variable_count += context.items[i].argument_count;
    for (int i = context.count - 1, at = matcher->index, first = matcher->variable_count; i >= 0;
         i--) {
        at = matcher->links[at].before;
        first -= context.items[i].argument_count;
        if (!matcher_bind(matcher, at, &context.items[i], first))
            return false;
    }
    return true;
}

static BracketLinks *brackets_sweep(const BuiltWord *word) {
    BracketLinks *brackets = NEW(BracketLinks, word->cells.count + 1), next = {NO_INDEX, NO_INDEX};
    for (int i = word->cells.count - 1; i >= 0; i--) {
        const Symbol *symbol = symbol_at(word, i);
        brackets[i] = next;
        next.opener = symbol->action == ACTION_PUSH ? i : symbol->ignored ? next.opener : NO_INDEX;
        if (symbol->action == ACTION_POP)
            next.closer = i;
        else if (symbol->action == ACTION_PUSH && next.closer != NO_INDEX)
            next.closer = brackets[next.closer].closer;
    }
    return brackets;
}

static int bracket_find(ContextMatcher *matcher, int at, Action wanted) {
    if (!matcher->brackets)
        matcher->brackets = brackets_sweep(matcher->word);
    return wanted == ACTION_PUSH ? matcher->brackets[at].opener : matcher->brackets[at].closer;
}

static bool right_fits(ContextMatcher *matcher, Phrase context) {
    for (int i = 0, at = matcher->index; i < context.count; i++) {
        const Item *item = &context.items[i];
        Action action = matcher->word->system->symbols[item->symbol].action;
        if (action == ACTION_PUSH || action == ACTION_POP)
            at = bracket_find(matcher, at, action);
        else
            at = matcher->links[at].after;
        if (!matcher_bind(matcher, at, item, matcher->variable_count))
            return false;
        matcher->variable_count += item->argument_count;
    }
    return true;
}

static bool matcher_fits(const Production *rule, void *subject) {
    ContextMatcher *matcher = subject;
    matcher->variable_count = rule->predecessor.argument_count;
    return matcher_bind(matcher, matcher->index, &rule->predecessor, 0) &&
           left_fits(matcher, rule->left) && right_fits(matcher, rule->right) &&
           rule_fits(rule, rule->predecessor.argument_count, matcher->variables);
}

static int trie_follow(ContextMatcher *matcher, int node, int at) {
    if (at == NO_INDEX)
        return TRIE_NONE;
    const WordCell *cell = &matcher->word->cells.items[at];
    int child = context_index_follow(matcher->rules, node, cell->symbol, cell->argument_count);
    if (child == TRIE_NONE)
        return child;
    const double *arguments = matcher->word->arguments.items + cell->first_argument;
    matcher->neighbourhood = hash_combine(matcher->neighbourhood, (uint64_t)child);
    for (int i = 0; i < cell->argument_count; i++)
        matcher->neighbourhood = hash_combine(matcher->neighbourhood, number_bits(arguments[i]));
    return child;
}

/* Merges a node's rules into the candidates, from the back. */
static void candidates_merge(ContextMatcher *matcher, const TrieNode *node) {
    const int *added = matcher->rules->numbers + node->first;
    int old = matcher->candidates.count;
    ARRAY_RESERVE(matcher->candidates, old + node->count);
    matcher->candidates.count += node->count;
    int *all = matcher->candidates.items;
    for (int left = node->count, to = matcher->candidates.count; left > 0;)
        all[--to] = old > 0 && all[old - 1] > added[left - 1] ? all[--old] : added[--left];
}

/* A right context goes on along the axis, into a branch, or past the end of its own. */
static void nodes_add(ContextMatcher *matcher, int node, int at) {
    if (node == TRIE_NONE)
        return;
    const TrieNode *own = &matcher->rules->nodes.items[node];
    if (own->count)
        ARRAY_PUSH(matcher->nodes, node);
    if (!own->has_children)
        return;
    bool brackets = own->has_bracket_child;
    int next[] = {matcher->links[at].after,
                  brackets ? bracket_find(matcher, at, ACTION_PUSH) : NO_INDEX,
                  brackets ? bracket_find(matcher, at, ACTION_POP) : NO_INDEX};
    for (int i = 0; i < COUNT_OF(next); i++)
        nodes_add(matcher, trie_follow(matcher, node, next[i]), next[i]);
}

/* The index has compared the symbols, so only a condition is left to test. */
static bool candidate_fits(const Production *rule, void *matcher) {
    return !rule->condition.count || matcher_fits(rule, matcher);
}

static void nodes_find(ContextMatcher *matcher) {
    int at = matcher->index;
    matcher->nodes.count = 0;
    matcher->neighbourhood = 1;
    for (int node = trie_follow(matcher, TRIE_ROOT, at); node != TRIE_NONE;
         node = trie_follow(matcher, node, at)) {
        nodes_add(matcher, context_index_follow(matcher->rules, node, TRIE_DIVIDER, 0),
                  matcher->index);
        at = matcher->rules->looks_left ? matcher->links[at].before : NO_INDEX;
    }
}

/* Among many rules with the same contexts, conditions decide. Their outcome is remembered. */
static const Production *indexed_choose(ContextMatcher *matcher, uint64_t rewriting) {
    const TrieNode *nodes = matcher->rules->nodes.items;
    int count = 0;
    nodes_find(matcher);
    for (int i = 0; i < matcher->nodes.count; i++)
        count += nodes[matcher->nodes.items[i]].count;
    if (count > FEW_RULES && !matcher->choices)
        matcher->choices = NEW(RememberedChoice, REMEMBERED_CHOICES);
    RememberedChoice *choice =
        count > FEW_RULES ? &matcher->choices[matcher->neighbourhood % REMEMBERED_CHOICES] : NULL;
    if (choice && choice->key == matcher->neighbourhood)
        return choice->rule;
    matcher->candidates.count = 0;
    for (int i = 0; i < matcher->nodes.count; i++)
        candidates_merge(matcher, &nodes[matcher->nodes.items[i]]);
    const Production *rule = rule_choose_among(matcher->table->rules, matcher->candidates.items,
                                               count, rewriting, candidate_fits, matcher);
    if (choice && (!rule || rule->probability == 0))
        *choice = (RememberedChoice){matcher->neighbourhood, rule};
    return rule;
}

const Production *matcher_choose(ContextMatcher *matcher, int index, uint64_t rewriting) {
    const RuleTable *table = matcher->table;
    int symbol = matcher->word->cells.items[index].symbol;
    bool few = table->first[symbol + 1] - table->first[symbol] <= FEW_RULES;
    matcher->index = index;
    const Production *rule = few ? rule_choose(table, symbol, rewriting, matcher_fits, matcher)
                                 : indexed_choose(matcher, rewriting);
    /* The variables may be those of another candidate. */
    return !rule || (few && rule->probability == 0) || matcher_fits(rule, matcher) ? rule : NULL;
}

/* The links are filled in only in the directions in which some rule looks. */
void matcher_open(ContextMatcher *matcher, const BuiltWord *word) {
    int table = word->step % word->system->table_count;
    *matcher = (ContextMatcher){word, &word->system->tables[table], &word->indexes[table],
                                memory_resize(NULL, (size_t)word->cells.count, sizeof(TreeLinks))};
    if (matcher->rules->looks_left)
        links_sweep(word, matcher->links, true);
    if (matcher->rules->looks_right)
        links_sweep(word, matcher->links, false);
}

void matcher_close(ContextMatcher *matcher) {
    free(matcher->links);
    free(matcher->brackets);
    free(matcher->choices);
    ARRAY_FREE(matcher->nodes);
    ARRAY_FREE(matcher->candidates);
}
