/* The growth function f(n), the expected length of the word at step n before any `interpret` rule:
 * its values, its recurrence, and what else has the same one. After Eichhorst (1980). With a growth
 * matrix the arithmetic is exact; what would take more than about a second is skipped. */
#pragma once

#include "lsystem/growth/growth_scheme.h"

enum { GROWTH_FIRST_STEPS = 13 };

typedef struct {
    double lengths[GROWTH_FIRST_STEPS];
    int length_count;
    /* f(n) = coefficients[0] f(n - 1) + ... for all n >= order, and no fewer terms would do. */
    double *coefficients; /* NULL if too costly */
    int order;
    int *
        representatives; /* for each kind, the first with its growth function; NULL if too costly */
} GrowthFunction;

void growth_function_find(GrowthFunction *function, const Scheme *scheme);

/* Only the lengths, for a system that has no scheme; none if it has both contexts and random
 * choices. */
void growth_function_count(GrowthFunction *function, const Lsystem *system);
void growth_function_free(GrowthFunction *function);

typedef enum { GROWTHS_EQUAL, GROWTHS_DIFFERENT, GROWTHS_UNDECIDED } GrowthVerdict;

typedef struct {
    GrowthVerdict verdict;
    int steps;         /* the lengths agree at all steps below this; it is the first that differs */
    double lengths[2]; /* at that step, if they are different */
    Error reason;      /* if undecided */
} GrowthComparison;

void growth_compare(GrowthComparison *comparison, const Lsystem *first, const Lsystem *second);
