/* A table's rules in a trie, so that a module meets only those whose contexts it has. A rule's path
 * is its predecessor, its left context from there toward the root, a divider, and its right
 * context. */
#pragma once

#include "base/memory.h"
#include "base/table.h"
#include "model/lsystem.h"

enum { TRIE_NONE = 0, TRIE_ROOT = 1, TRIE_DIVIDER = LSYSTEM_MAX_SYMBOLS };

typedef struct {
    int first, count; /* in `numbers`: the rules whose paths end here */
    bool has_children, has_bracket_child;
} TrieNode;

/* Zero is an index that has not been made. */
typedef struct {
    Table edges;
    ARRAY(TrieNode) nodes;
    int *numbers;                 /* of rules in the table; those of a node ascend */
    bool looks_left, looks_right; /* some rule has a context on that side */
} ContextIndex;

void context_index_make(ContextIndex *index, const Lsystem *system, const RuleTable *table);
void context_index_free(ContextIndex *index);

/* The node that this module leads to, or TRIE_NONE. */
int context_index_follow(const ContextIndex *index, int node, int symbol, int argument_count);
