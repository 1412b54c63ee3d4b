/* An L-system while it is being read: what the `lsystem` block and Fractint's entries share. */
#pragma once

#include "model/lsystem.h"

enum { TABLE_INTERPRET = -1 };

typedef struct {
    Production rule;
    int table; /* or TABLE_INTERPRET */
    bool random;
    size_t probability_offset;
} DraftRule;

typedef struct {
    const Source *source;
    Arena *arena; /* the model's */
    Error *error;
    Lsystem *system; /* its dialect is set before any symbol is met */
    Names spellings;
    ARRAY(Symbol) symbols; /* with only the actions that the text gives */
    ARRAY(DraftRule) rules;
    ARRAY(DraftRule) axioms; /* as successors */
    ARRAY(Item) items;       /* of the word being read */
    int item_count;          /* of all words */
    bool draw_given, move_given, depth_given, step_scale_given;
} Grammar;

#define grammar_error(grammar, offset, ...)                                                        \
    source_error((grammar)->source, offset, (grammar)->error, __VA_ARGS__)

/* A system with no symbols yet, and the defaults of its dialect. */
Lsystem lsystem_make(Dialect dialect);

/* Reads the one character at `text` as a symbol, and returns its length in bytes; 0 on failure. */
size_t grammar_symbol(Grammar *grammar, const char *text, size_t offset, int *symbol);

/* Appends the symbol at `text` to the word, with any number that the dialect attaches to it, and
 * returns their length; 0 on failure. */
size_t grammar_item_add(Grammar *grammar, const char *text, size_t offset);

/* Moves the items into a word, whose brackets must match. */
bool grammar_phrase_finish(Grammar *grammar, Phrase *phrase);

bool grammar_rule_add(Grammar *grammar, const DraftRule *rule);

/* What a symbol does in this dialect unless the text says otherwise. */
Action grammar_default_action(const Grammar *grammar, int symbol);

static inline bool action_is_bracket(Action action) {
    return action == ACTION_PUSH || action == ACTION_POP || action == ACTION_POLYGON_OPEN ||
           action == ACTION_POLYGON_CLOSE;
}

/* Checks the whole and completes the system. There must be an axiom. */
bool grammar_finish(Grammar *grammar);
void grammar_free(Grammar *grammar);

/* Whether there is an arrow, as in a rule, anywhere in the text. */
bool text_has_rule_arrow(const char *text);
