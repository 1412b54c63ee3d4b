/* The factors of a `map` statement, and edits of them. */
#pragma once

#include "edit/edit.h"

enum { FACTOR_MAX_ARGUMENTS = 40 };

typedef struct {
    Tokens tokens;                          /* the first is its name */
    Tokens arguments[FACTOR_MAX_ARGUMENTS]; /* each with any `name =` before it */
    int argument_count;
    bool summed; /* a plus sign comes before it */
} WrittenFactor;

typedef ARRAY(WrittenFactor) WrittenFactors;

/* None for a formula map. Free the result. */
WrittenFactors statement_factors(const OutlineStatement *statement);

/* Whether it is none of the affine factors, and no other map. */
bool factor_is_variation(const TextOutline *outline, const WrittenFactor *factor);

/* The product of the affine factors of all the `final` statements. */
Affine edit_final_map(const Edit *edit);

/* Makes the map what it was, and then `change`. The change joins the factors that are there where
 * it can. A formula map can only be shifted; returns whether it could be done. */
bool edit_transform_map(Edit *edit, const OutlineStatement *map, const Affine *change);

/* Adds a variation to the map's last sum, or makes a sum of it and `linear` at the end. */
void edit_add_variation(Edit *edit, const OutlineStatement *map, const char *name);
void edit_remove_factor(Edit *edit, const OutlineStatement *map, int index);
