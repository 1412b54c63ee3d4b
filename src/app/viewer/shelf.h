/* The models that "next" and "previous" go through: the entries of a Fractint file, or else the
 * bundled gallery, along with the file that was opened. */
#pragma once

#include "app/viewer/exhibit.h"

typedef struct {
    const char *operand, *entry;
} Title;

/* Zero is the empty shelf. */
typedef struct {
    Arena arena;
    ARRAY(Title) titles;
    int current;
} Shelf;

/* Replaces the shelf by the one that this exhibit stands on. */
void shelf_fill(Shelf *shelf, const Exhibit *exhibit);
void shelf_free(Shelf *shelf);
