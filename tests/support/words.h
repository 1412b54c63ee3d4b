/* Seeded random languages over the maps a, b, c and d: as a model writes them, and as plain lists
 * of words that owe nothing to src/model. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

enum { WORDS_MAX_LENGTH = 12, WORDS_MAX_STATES = 5, WORDS_MAX_TERMS = 64 };

typedef struct {
    char operation; /* a letter, one of . | & - {, a space for a sequence, or S for shuffle */
    int left, right;
    int least, most; /* of a repeat; most is -1 for no bound */
} WordsTerm;

/* Every language has a word, and the prefix property. There is nothing to free. */
typedef struct {
    char text[2048]; /* a `language` or `automaton` statement, with its line end */
    char prefix[8];  /* a word v with v L inside L: its fixed point is the start point */

    int state_count; /* 0 for an expression */
    unsigned finals, moves[WORDS_MAX_STATES][4];
    WordsTerm terms[WORDS_MAX_TERMS]; /* the last is the whole expression */
    int term_count;
} Words;

/* About half are nondeterministic, and about half are not strongly connected. */
void words_random_automaton(Words *words, uint64_t seed);
/* Draws on every operator. */
void words_random_expression(Words *words, uint64_t seed);

/* A word is a string such as "aabc", with the map that is applied first at its front. */
typedef void WordVisitor(const char *word, void *context);

/* Visits each word of up to `max_length` letters once, shortest first; the empty word too, if the
 * language has it. Time and memory grow as 4^max_length. */
void words_enumerate(const Words *words, int max_length, WordVisitor *visit, void *context);
