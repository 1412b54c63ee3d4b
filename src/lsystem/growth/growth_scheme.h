/* A context-free system as far as growth goes: its kinds of module, what each may become, and the
 * growth matrix, in exact fractions. A kind is a symbol, with the rule table that applies next and
 * the parameters that can reach a condition. Only kinds that the axiom can lead to are here. */
#pragma once

#include "base/memory.h"
#include "base/text.h"
#include "model/lsystem.h"

#include <gmp.h>

enum { SCHEME_MAX_KINDS = 512 };

typedef struct {
    double probability;
    const int *kinds;
    int count;
} SchemeWord;

typedef struct {
    int kind;
    mpq_t mean; /* how many of that kind are made */
} SchemeEntry;

typedef struct {
    const char *name;        /* such as `F`, `A(3,_)`, or `F@2` under the second table */
    ARRAY(SchemeWord) words; /* that it may become */
    ARRAY(SchemeEntry) entries;
} SchemeRow;

typedef struct {
    Arena arena;
    ARRAY(SchemeRow) rows; /* one for each kind */
    SchemeRow axiom;       /* its entries are the initial vector */
} Scheme;

/* Fails if the system has contexts or too many kinds. On failure there is nothing to free. */
bool scheme_build(Scheme *scheme, const Lsystem *system, Error *error);
void scheme_free(Scheme *scheme);

/* The nearest double, or infinity. */
double fraction_value(const mpq_t fraction);
