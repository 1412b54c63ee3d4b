/* Finds the rule for each module of a built word, by its contexts. */
#pragma once

#include "lsystem/built_word.h"

/* A module's neighbours in the tree that the brackets make, passing over ignored symbols: the one
 * before it on the way to the root, and the one after it on its own axis. */
typedef struct {
    int before, after;
} TreeLinks;

/* The bracket that opens a branch right after a module, and the one that closes its own. */
typedef struct {
    int opener, closer;
} BracketLinks;

/* The rule that was chosen in a neighbourhood with this hash. */
typedef struct {
    uint64_t key;
    const Production *rule;
} RememberedChoice;

typedef struct {
    const BuiltWord *word;
    const RuleTable *table;
    const ContextIndex *rules;
    TreeLinks *links;
    BracketLinks *brackets; /* NULL until a context asks for one */
    int index;              /* of the module */
    double variables[LSYSTEM_MAX_VARIABLES];
    int variable_count;
    ARRAY(int) nodes;          /* of the index, with rules whose contexts the module has */
    ARRAY(int) candidates;     /* the numbers of those rules */
    uint64_t neighbourhood;    /* a hash of the nodes on the way, and of their modules' arguments */
    RememberedChoice *choices; /* a direct-mapped cache; NULL until it is needed */
} ContextMatcher;

/* For the word's next step. */
void matcher_open(ContextMatcher *matcher, const BuiltWord *word);
void matcher_close(ContextMatcher *matcher);

/* Returns the rule of the module at `index`, with the matcher's variables bound; or NULL. */
const Production *matcher_choose(ContextMatcher *matcher, int index, uint64_t rewriting);
