#include "lsystem/built_word.h"

#include "lsystem/rules.h"

enum { NO_INDEX = -1, SHORT_WORD = 1 << 10 };
enum { FEW_RULES = 6 }; /* of a symbol: trying each is quicker than the index */

/* A module's neighbours in the tree that the brackets make, passing over ignored symbols: the one
 * before it on the way to the root, and the one after it on its own axis. */
typedef struct {
    int before, after;
} TreeLinks;

/* The bracket that opens a branch right after a module, and the one that closes its own. */
typedef struct {
    int opener, closer;
} BracketLinks;

/* The state of matching rules, with their contexts, against the module at `index`. */
typedef struct {
    const BuiltWord *word;
    const TreeLinks *links;
    BracketLinks *brackets; /* NULL until a context asks for one */
    int index;
    double variables[LSYSTEM_MAX_VARIABLES];
    int variable_count;
    const ContextIndex *rules;
    ARRAY(int) candidates; /* the numbers of the rules whose contexts it has */
} ContextMatcher;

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

static int trie_follow(const ContextMatcher *matcher, int node, int at) {
    if (at == NO_INDEX)
        return TRIE_NONE;
    const WordCell *cell = &matcher->word->cells.items[at];
    return context_index_follow(matcher->rules, node, cell->symbol, cell->argument_count);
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
static void candidates_add(ContextMatcher *matcher, int node, int at) {
    if (node == TRIE_NONE)
        return;
    const TrieNode *own = &matcher->rules->nodes.items[node];
    if (own->count)
        candidates_merge(matcher, own);
    if (!own->has_children)
        return;
    bool brackets = own->has_bracket_child;
    int next[] = {matcher->links[at].after,
                  brackets ? bracket_find(matcher, at, ACTION_PUSH) : NO_INDEX,
                  brackets ? bracket_find(matcher, at, ACTION_POP) : NO_INDEX};
    for (int i = 0; i < COUNT_OF(next); i++)
        candidates_add(matcher, trie_follow(matcher, node, next[i]), next[i]);
}

/* The index has compared the symbols, so only a condition is left to test. */
static bool candidate_fits(const Production *rule, void *matcher) {
    return !rule->condition.count || matcher_fits(rule, matcher);
}

/* Returns the module's rule with its variables bound, or NULL. */
static const Production *matcher_choose(ContextMatcher *matcher, const RuleTable *table,
                                        uint64_t rewriting) {
    int at = matcher->index, symbol = matcher->word->cells.items[at].symbol;
    const Production *rule;
    if (table->first[symbol + 1] - table->first[symbol] <= FEW_RULES) {
        rule = rule_choose(table, symbol, rewriting, matcher_fits, matcher);
        if (!rule || rule->probability == 0)
            return rule;
    } else {
        matcher->candidates.count = 0;
        for (int node = trie_follow(matcher, TRIE_ROOT, at); node != TRIE_NONE;
             node = trie_follow(matcher, node, at)) {
            candidates_add(matcher, context_index_follow(matcher->rules, node, TRIE_DIVIDER, 0),
                           matcher->index);
            at = matcher->rules->looks_left ? matcher->links[at].before : NO_INDEX;
        }
        rule = rule_choose_among(table->rules, matcher->candidates.items, matcher->candidates.count,
                                 rewriting, candidate_fits, matcher);
    }
    /* Testing the other candidates may have overwritten its variables. */
    return rule && matcher_fits(rule, matcher) ? rule : NULL;
}

/* Returns where its arguments go. */
static double *cell_add(BuiltWord *word, int symbol, int argument_count, uint64_t hash) {
    int first = word->arguments.count;
    ARRAY_PUSH(word->cells, (WordCell){hash, first, (uint16_t)symbol, (uint16_t)argument_count});
    ARRAY_RESERVE(word->arguments, first + argument_count + 1);
    word->arguments.count += argument_count;
    return word->arguments.items + first;
}

static void phrase_add(BuiltWord *word, Phrase phrase, uint64_t rewriting,
                       const double *variables) {
    for (int i = 0; i < phrase.count; i++) {
        const Item *item = &phrase.items[i];
        item_evaluate(item, variables,
                      cell_add(word, item->symbol, item->argument_count,
                               item_hash(rewriting, phrase.count - i)));
    }
}

void built_word_open(BuiltWord *word, const Lsystem *system, uint64_t seed) {
    *word = (BuiltWord){system, .indexes = NEW(ContextIndex, system->table_count)};
    for (int i = 0; i < system->table_count; i++)
        context_index_make(&word->indexes[i], system, &system->tables[i]);
    uint64_t rewriting;
    Phrase axiom = axiom_choose(system, seed, &rewriting);
    phrase_add(word, axiom, rewriting, NULL);
}

void built_word_close(BuiltWord *word) {
    ARRAY_FREE(word->cells);
    ARRAY_FREE(word->arguments);
    for (int i = 0; word->indexes && i < word->system->table_count; i++)
        context_index_free(&word->indexes[i]);
    free(word->indexes);
    word->indexes = NULL;
}

static bool size_fits(size_t cells, size_t arguments) {
    return cells * (sizeof(WordCell) + sizeof(TreeLinks)) + arguments * sizeof(double) <=
           DERIVE_MAX_BYTES;
}

static bool built_word_fits(const BuiltWord *word) {
    return size_fits((size_t)word->cells.count, (size_t)word->arguments.count);
}

/* The fewest modules that a symbol without arguments can become. */
static int successor_min_length(const RuleTable *table, int symbol) {
    int least = LSYSTEM_MAX_ITEMS;
    bool sure = false; /* some rule always fits */
    for (int i = table->first[symbol]; i < table->first[symbol + 1]; i++) {
        const Production *rule = &table->rules[i];
        least = int_min(least, rule->successor.count);
        sure |= !rule->left.count && !rule->right.count && !rule->condition.count &&
                !rule->predecessor.argument_count;
    }
    return sure ? least : int_min(least, 1);
}

/* False if the next word is sure to be too large, which spares building most of it. */
static bool next_may_fit(const BuiltWord *word, const RuleTable *table) {
    int *least = NEW(int, word->system->symbol_count), most = 0;
    for (int s = 0; s < word->system->symbol_count; s++)
        most = int_max(most, least[s] = successor_min_length(table, s));
    size_t cells = 0;
    if (!size_fits((size_t)most * (size_t)word->cells.count, 0))
        for (int i = 0; i < word->cells.count; i++)
            if (!word->cells.items[i].argument_count)
                cells += (size_t)least[word->cells.items[i].symbol];
    free(least);
    return size_fits(cells, 0);
}

/* Fills in only the directions in which some rule looks. */
static TreeLinks *links_find(const BuiltWord *word, const ContextIndex *index) {
    TreeLinks *links = memory_resize(NULL, (size_t)word->cells.count, sizeof(TreeLinks));
    if (index->looks_left)
        links_sweep(word, links, true);
    if (index->looks_right)
        links_sweep(word, links, false);
    return links;
}

static bool size_refuse(const BuiltWord *word, Error *error) {
    return error_set(error,
                     "a system with contexts needs its whole word, which is past the limit of "
                     "%d MiB; the largest step that fits is %d",
                     DERIVE_MAX_BYTES >> 20, word->step);
}

bool built_word_rewrite(BuiltWord *word, Error *error) {
    const Lsystem *system = word->system;
    BuiltWord next = {system, word->step + 1, word->work + word->cells.count};
    if (next.work > BUILT_WORD_MAX_WORK)
        return error_set(error,
                         "a system with contexts is past the limit of %d rewritten symbols; the "
                         "largest step that fits is %d",
                         BUILT_WORD_MAX_WORK, word->step);
    const RuleTable *table = &system->tables[word->step % system->table_count];
    if (word->cells.count > SHORT_WORD && !next_may_fit(word, table))
        return size_refuse(word, error);
    const ContextIndex *index = &word->indexes[word->step % system->table_count];
    TreeLinks *links = links_find(word, index);
    ARRAY_RESERVE(next.cells, word->cells.count);
    ContextMatcher matcher = {word, links, .rules = index};
    for (; matcher.index < word->cells.count && built_word_fits(&next); matcher.index++) {
        const WordCell *cell = &word->cells.items[matcher.index];
        uint64_t rewriting = rewriting_hash(cell->hash, word->step);
        const Production *rule = matcher_choose(&matcher, table, rewriting);
        if (rule) {
            phrase_add(&next, rule->successor, rewriting, matcher.variables);
            continue;
        }
        double *arguments = cell_add(&next, cell->symbol, cell->argument_count, cell->hash);
        for (int i = 0; i < cell->argument_count; i++)
            arguments[i] = word->arguments.items[cell->first_argument + i];
    }
    free(links);
    free(matcher.brackets);
    ARRAY_FREE(matcher.candidates);
    if (!built_word_fits(&next)) {
        built_word_close(&next);
        return size_refuse(word, error);
    }
    next.indexes = word->indexes;
    word->indexes = NULL;
    built_word_close(word);
    *word = next;
    return true;
}

void built_word_module(const BuiltWord *word, int index, Module *module) {
    const WordCell *cell = &word->cells.items[index];
    module->symbol = cell->symbol;
    module->argument_count = cell->argument_count;
    module->hash = cell->hash;
    for (int i = 0; i < cell->argument_count; i++)
        module->arguments[i] = word->arguments.items[cell->first_argument + i];
}
