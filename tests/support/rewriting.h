/* L-systems the plain way: random ones as text, and rewriting of whole words. */
#pragma once

#include "lsystem/derive.h"

enum {
    WITH_RANDOMNESS = 1 << 0, /* random rules and axioms */
    WITH_PARAMETERS = 1 << 1,
    WITH_CONTEXTS = 1 << 2,
    WITH_TABLES = 1 << 3,
    WITH_INTERPRETATION = 1 << 4,
    WITH_SPACE = 1 << 5,
    WITH_EVERYTHING = (1 << 6) - 1,
};

/* Appends a model with branches and erasing rules, which may use these features. */
void lsystem_generate(uint64_t seed, unsigned features, Text *text);

/* The word, for ARRAY_FREE. Its modules have symbols, arguments and hashes. Only the way from a
 * hash to a random choice is shared with the product. */
Modules rewrite_plainly(const Lsystem *system, DeriveRequest request);
