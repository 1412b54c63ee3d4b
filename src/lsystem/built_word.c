#include "lsystem/built_word.h"

#include "lsystem/context_matcher.h"
#include "lsystem/rules.h"

enum { SHORT_WORD = 1 << 10 };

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
    ARRAY_RESERVE(next.cells, word->cells.count);
    ContextMatcher matcher;
    matcher_open(&matcher, word);
    for (int at = 0; at < word->cells.count && built_word_fits(&next); at++) {
        const WordCell *cell = &word->cells.items[at];
        uint64_t rewriting = rewriting_hash(cell->hash, word->step);
        const Production *rule = matcher_choose(&matcher, at, rewriting);
        if (rule) {
            phrase_add(&next, rule->successor, rewriting, matcher.variables);
            continue;
        }
        double *arguments = cell_add(&next, cell->symbol, cell->argument_count, cell->hash);
        for (int i = 0; i < cell->argument_count; i++)
            arguments[i] = word->arguments.items[cell->first_argument + i];
    }
    matcher_close(&matcher);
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
