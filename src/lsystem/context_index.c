#include "lsystem/context_index.h"

#include "base/random.h"

static uint64_t edge_key(int node, int symbol, int argument_count) {
    return hash_mix((uint64_t)node << 32 | (uint64_t)symbol << 8 | (uint64_t)argument_count);
}

int context_index_follow(const ContextIndex *index, int node, int symbol, int argument_count) {
    return table_get(&index->edges, edge_key(node, symbol, argument_count));
}

static int child_add(ContextIndex *index, int node, const Item *item) {
    int *child = table_at(&index->edges, edge_key(node, item->symbol, item->argument_count));
    index->nodes.items[node].has_children = true;
    if (*child == TRIE_NONE) {
        *child = index->nodes.count;
        ARRAY_PUSH(index->nodes, (TrieNode){0});
    }
    return *child;
}

static int path_add(ContextIndex *index, const Lsystem *system, const Production *rule) {
    int node = child_add(index, TRIE_ROOT, &rule->predecessor);
    for (int i = rule->left.count; i-- > 0;)
        node = child_add(index, node, &rule->left.items[i]);
    node = child_add(index, node, &(Item){TRIE_DIVIDER});
    for (int i = 0; i < rule->right.count; i++) {
        Action action = system->symbols[rule->right.items[i].symbol].action;
        index->nodes.items[node].has_bracket_child |= action == ACTION_PUSH || action == ACTION_POP;
        node = child_add(index, node, &rule->right.items[i]);
    }
    index->looks_left |= rule->left.count > 0;
    index->looks_right |= rule->right.count > 0;
    return node;
}

/* The rules are sorted by their nodes, with a counting sort. */
void context_index_make(ContextIndex *index, const Lsystem *system, const RuleTable *table) {
    int count = table->first[system->symbol_count], *ends = NEW(int, count + 1);
    *index = (ContextIndex){.numbers = NEW(int, count + 1)};
    while (index->nodes.count <= TRIE_ROOT)
        ARRAY_PUSH(index->nodes, (TrieNode){0});
    for (int i = 0; i < count; i++) {
        ends[i] = path_add(index, system, &table->rules[i]);
        index->nodes.items[ends[i]].count++;
    }
    for (int n = 0, total = 0; n < index->nodes.count; n++)
        index->nodes.items[n].first = total += index->nodes.items[n].count;
    for (int i = count; i-- > 0;)
        index->numbers[--index->nodes.items[ends[i]].first] = i;
    free(ends);
}

void context_index_free(ContextIndex *index) {
    table_free(&index->edges);
    ARRAY_FREE(index->nodes);
    free(index->numbers);
    *index = (ContextIndex){0};
}
