#include "lsystem/built_word.h"

#include "lsystem/rules.h"

enum { NOWHERE = -1 };

/* A module's neighbours in the tree that the brackets make, passing over ignored symbols: the one
 * before it on the way to the root, and the one after it on its own axis. */
typedef struct {
    int before, after;
} Links;

typedef struct {
    const BuiltWord *word;
    const Links *links;
    int index;
    double variables[LSYSTEM_MAX_VARIABLES];
    int variable_count;
} Site;

static const Symbol *symbol_at(const BuiltWord *word, int index) {
    return &word->system->symbols[word->cells.items[index].symbol];
}

/* One sweep, which holds the last module seen and restores it at the end of each branch. */
static void links_sweep(const BuiltWord *word, Links *links, bool forward) {
    ARRAY(int) saved = {0};
    int count = word->cells.count, last = NOWHERE;
    for (int k = 0; k < count; k++) {
        int i = forward ? k : count - 1 - k;
        const Symbol *symbol = symbol_at(word, i);
        *(forward ? &links[i].before : &links[i].after) = last;
        if (symbol->action == (forward ? ACTION_PUSH : ACTION_POP)) {
            ARRAY_PUSH(saved, last);
            last = forward ? last : NOWHERE;
        } else if (symbol->action == (forward ? ACTION_POP : ACTION_PUSH) && saved.count > 0) {
            last = saved.items[--saved.count];
        } else if (!symbol->ignored) {
            last = i;
        }
    }
    ARRAY_FREE(saved);
}

/* Whether the module at `index` is the item; if so, its arguments become variables from `first`. */
static bool site_bind(Site *site, int index, const Item *item, int first) {
    if (index == NOWHERE)
        return false;
    const WordCell *cell = &site->word->cells.items[index];
    if (cell->symbol != item->symbol || cell->argument_count != item->argument_count)
        return false;
    for (int i = 0; i < cell->argument_count; i++)
        site->variables[first + i] = site->word->arguments.items[cell->first_argument + i];
    return true;
}

static bool left_fits(Site *site, Phrase context) {
    for (int i = 0; i < context.count; i++)
        site->variable_count += context.items[i].argument_count;
    for (int i = context.count - 1, at = site->index, first = site->variable_count; i >= 0; i--) {
        at = site->links[at].before;
        first -= context.items[i].argument_count;
        if (!site_bind(site, at, &context.items[i], first))
            return false;
    }
    return true;
}

/* The bracket that opens a branch right after `at`, or the one that closes the branch `at` is in.
 */
static int bracket_find(const BuiltWord *word, int at, Action wanted) {
    for (int depth = 0; ++at < word->cells.count;) {
        const Symbol *symbol = symbol_at(word, at);
        if (symbol->action == wanted && depth == 0)
            return at;
        if (wanted == ACTION_PUSH && !symbol->ignored)
            break;
        depth += (symbol->action == ACTION_PUSH) - (symbol->action == ACTION_POP);
    }
    return NOWHERE;
}

static bool right_fits(Site *site, Phrase context) {
    for (int i = 0, at = site->index; i < context.count; i++) {
        const Item *item = &context.items[i];
        Action action = site->word->system->symbols[item->symbol].action;
        if (action == ACTION_PUSH || action == ACTION_POP)
            at = bracket_find(site->word, at, action);
        else
            at = site->links[at].after;
        if (!site_bind(site, at, item, site->variable_count))
            return false;
        site->variable_count += item->argument_count;
    }
    return true;
}

static bool site_fits(const Production *rule, void *subject) {
    Site *site = subject;
    site->variable_count = rule->predecessor.argument_count;
    return site_bind(site, site->index, &rule->predecessor, 0) && left_fits(site, rule->left) &&
           right_fits(site, rule->right) &&
           rule_fits(rule, rule->predecessor.argument_count, site->variables);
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
    *word = (BuiltWord){system};
    uint64_t rewriting;
    Phrase axiom = axiom_choose(system, seed, &rewriting);
    phrase_add(word, axiom, rewriting, NULL);
}

void built_word_close(BuiltWord *word) {
    ARRAY_FREE(word->cells);
    ARRAY_FREE(word->arguments);
}

static bool built_word_fits(const BuiltWord *word) {
    return (size_t)word->cells.count * (sizeof(WordCell) + sizeof(Links)) +
               (size_t)word->arguments.count * sizeof(double) <=
           DERIVE_MAX_BYTES;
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
    Links *links = NEW(Links, word->cells.count + 1);
    links_sweep(word, links, true);
    links_sweep(word, links, false);
    Site site = {word, links};
    for (; site.index < word->cells.count && built_word_fits(&next); site.index++) {
        const WordCell *cell = &word->cells.items[site.index];
        uint64_t rewriting = rewriting_hash(cell->hash, word->step);
        const Production *rule = rule_choose(table, cell->symbol, rewriting, site_fits, &site);
        /* Trying its rivals may have overwritten a random rule's variables. */
        if (rule && (rule->probability == 0 || site_fits(rule, &site))) {
            phrase_add(&next, rule->successor, rewriting, site.variables);
            continue;
        }
        double *arguments = cell_add(&next, cell->symbol, cell->argument_count, cell->hash);
        for (int i = 0; i < cell->argument_count; i++)
            arguments[i] = word->arguments.items[cell->first_argument + i];
    }
    free(links);
    if (!built_word_fits(&next)) {
        built_word_close(&next);
        return error_set(error,
                         "a system with contexts needs its whole word, which is past the limit of "
                         "%d MiB; the largest step that fits is %d",
                         DERIVE_MAX_BYTES >> 20, word->step);
    }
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
