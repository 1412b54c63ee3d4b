/* The modules of a context-free word without their order: how many there are of each kind. Modules
 * are of one kind if they differ only in arguments that can never reach a condition, so a system
 * without conditions has no more kinds than symbols. */
#pragma once

#include "base/table.h"
#include "lsystem/growth/growth.h"

/* The modules of one kind. */
typedef struct {
    int symbol, argument_count;
    int table; /* the rule table that applies next */
    double arguments[LSYSTEM_MAX_ARGUMENTS];
    Count count;
} KindCount;

typedef struct {
    const Lsystem *system;
    const unsigned *deciding; /* from arguments_find_deciding */
    ARRAY(KindCount) kinds;
    Table numbers;  /* a kind's index plus one */
    int64_t effort; /* rules and items looked at in filling it */
} Population;

static const Count COUNT_ZERO = {0, 0, true}, COUNT_ONE = {1, 1, true};

void count_add(Count *sum, Count more);

/* For each symbol, a bit for each argument that can reach a condition. For free(). */
unsigned *arguments_find_deciding(const Lsystem *system);

/* Adds to the count of this kind, which may be new, and returns its index. */
int population_add(Population *population, KindCount kind);
void population_add_axioms(Population *population);

/* Adds what the modules of a kind become under these rules, with `table` to come next; under random
 * rules, the mean. Returns how many modules the rules wrote. */
double population_add_successors(Population *population, const KindCount *kind,
                                 const RuleTable *rules, int table);

/* Leaves it empty, and ready for use. */
void population_clear(Population *population);
