/* The whole word of an L-system, held in memory and rewritten one step at a time. Rules with
 * contexts need this. */
#pragma once

#include "lsystem/context_index.h"
#include "lsystem/derive.h"

/* Modules rewritten, over all the steps. */
enum { BUILT_WORD_MAX_WORK = 100000000 };

typedef struct {
    uint64_t hash;
    int first_argument;
    uint16_t symbol, argument_count;
} WordCell;

typedef struct BuiltWord {
    const Lsystem *system;
    int step;
    int64_t work;
    ARRAY(WordCell) cells;
    ARRAY(double) arguments;
    ContextIndex *indexes; /* one for each table */
} BuiltWord;

/* Starts at the seed's axiom. */
void built_word_open(BuiltWord *word, const Lsystem *system, uint64_t seed);
void built_word_close(BuiltWord *word);

/* Past DERIVE_MAX_BYTES or BUILT_WORD_MAX_WORK it fails, and leaves the word as it was. */
bool built_word_rewrite(BuiltWord *word, Error *error);

/* Fills in the symbol, the arguments and the hash. */
void built_word_module(const BuiltWord *word, int index, Module *module);
