/* How an L-system's word grows: its length at any step, its rate, and whether it can be derived. */
#pragma once

#include "lsystem/derive.h"

__extension__ typedef unsigned __int128 Whole;

typedef enum {
    CERTAINTY_EXACT,
    CERTAINTY_EXPECTED,  /* the mean over all seeds */
    CERTAINTY_ESTIMATED, /* extrapolated from the steps that could be counted */
} Certainty;

typedef struct {
    double value; /* infinite past the range of doubles */
    Whole whole;  /* the same to the last digit, if `is_whole` */
    bool is_whole;
} Count;

/* All of its digits if it is whole, else as a double. */
void count_format(Count count, Text *text);

typedef struct {
    Certainty certainty;
    Count length;
    Count *symbols; /* one for each of the system's symbols */
    double work;    /* about how many modules a visit of the whole word meets */
} WordCounts;

/* Counts the modules of the requested word, in about a second at most. The seed matters only to a
 * contextual system. */
void word_counts_find(WordCounts *counts, const Lsystem *system, DeriveRequest request);
void word_counts_free(WordCounts *counts);

/* The rate is 0, is at most 1 (so that a polynomial bounds the length), or is more than 1. */
typedef enum { GROWTH_TERMINATING, GROWTH_LIMITED, GROWTH_EXPLOSIVE } GrowthClass;

typedef struct {
    GrowthClass kind;
    double rate; /* the factor by which the length grows in a step, in the long run */
    Certainty certainty;
} Growth;

/* Only symbols that the axiom can lead to count. */
Growth growth_find(const Lsystem *system);
const char *growth_class_name(GrowthClass kind);

/* The largest step up to request.steps whose word has at most `max_modules`, as have all before
 * it; 0 if there is none. */
int growth_largest_step(const Lsystem *system, DeriveRequest request, double max_modules);

/* Fails if that step is less than request.steps, with a message that names it and carries no source
 * position. */
bool growth_check(const Lsystem *system, DeriveRequest request, double max_modules, Error *error);
