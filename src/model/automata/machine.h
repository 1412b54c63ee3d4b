/* Finite automata as the compiler handles them. They read a word from its outermost (last) letter,
 * as a Graph does, starting at node 0. A letter is the number of a map; primitives come after the
 * maps, and materials last. */
#pragma once

#include "base/digraph.h"
#include "base/error.h"
#include "base/memory.h"
#include "model/graph.h"
#include "model/material.h"

#include <stdint.h>

enum {
    LETTER_EMPTY = -1,
    LETTER_MATERIAL = 2 * GRAPH_MAX_MAPS, /* plus its number; see material_marks.h */
    LETTER_COUNT = LETTER_MATERIAL + MAX_MATERIALS + 1,
    /* An intermediate machine may be larger than the final graph is allowed to be. */
    MACHINE_MAX_NODES = 16 * GRAPH_MAX_STATES,
    MACHINE_MAX_SUBSETS = 4 * GRAPH_MAX_STATES,
    MACHINE_MAX_ARCS = 2 * GRAPH_MAX_EDGES,
};

typedef struct {
    const char *name; /* or NULL */
    int accepting;    /* bits, combined with OR when nodes are merged; usually 0 or 1 */
} MachineNode;

typedef struct {
    int from, to, letter;
    double probability; /* in a Markov chain; else 0 */
} Arc;

/* A zeroed machine has no nodes, and accepts no words. */
typedef struct {
    ARRAY(MachineNode) nodes;
    ARRAY(Arc) arcs;
} Machine;

/* Shared by all the work on one model, so that no input takes long to refuse. */
typedef struct {
    int64_t steps;
    Arena *arena; /* for the nodes' names */
    Error *error; /* receives a message with no source position */
} Budget;

/* Counts work, and fails if it or the machine (which may be NULL) is past a limit. */
bool budget_spend(Budget *budget, int64_t steps, const Machine *machine);

int machine_add_node(Machine *machine);
void machine_add_arc(Machine *machine, int from, int letter, int to);
/* Copies another machine in, and returns what its node 0 has become. */
int machine_append(Machine *machine, const Machine *other);
void machine_free(Machine *machine);

/* The arcs of node n, in the machine's order, are arcs[first[n]] up to arcs[first[n + 1]]. */
typedef struct {
    int *first, *arcs;
} Adjacency;

typedef enum { FORWARD, BACKWARD } Direction;

Adjacency adjacency_new(const Machine *machine, Direction direction);
void adjacency_free(Adjacency *adjacency);

/* Marks every node that can be reached from a marked one, or that can reach one. */
void machine_mark_reachable(const Machine *machine, Direction direction, bool *marks);

StrongComponents machine_components(const Machine *machine);

/* Returns marks, for free(), of the nodes with a path that reads letters for ever. If `by_name`,
 * the path must also pass named nodes for ever. */
bool *machine_find_infinite(const Machine *machine, bool by_name);

/* Keeps the marked nodes that node 0 reaches through marked ones, in their order. */
void machine_keep(Machine *machine, const bool *marks);
/* Keeps the nodes that lie on the path of a word. */
void machine_trim(Machine *machine);

/* Replaces a machine by an equivalent with no empty arcs and one arc at most for each node and
 * letter. A node that stands for a few named ones joins their names. */
bool machine_determinize(Machine *machine, Budget *budget);

/* Merges the nodes of a deterministic machine that have the same paths and acceptance. */
void machine_minimize(Machine *machine);

/* Trims, determinizes and minimizes. */
bool machine_reduce(Machine *machine, Budget *budget);

/* Whether the language L of a reduced machine has a word v, not empty, with v L inside L. */
bool machine_test_prefix(const Machine *machine, Budget *budget, bool *holds);

/* Numbers grouped by letter. */
typedef struct {
    int value, next; /* next is an index in `entries`, or -1 */
} BucketEntry;

typedef struct {
    int *heads; /* for each letter, its newest entry plus one */
    ARRAY(int) letters;
    ARRAY(BucketEntry) entries;
} Buckets;

void buckets_add(Buckets *buckets, int letter, int value);
void buckets_clear(Buckets *buckets);
void buckets_free(Buckets *buckets);

static inline int buckets_first(const Buckets *buckets, int letter) {
    return buckets->heads[letter] - 1;
}
