/* The models that "next" and "previous" go through: the entries of a Fractint file, or else the
 * bundled gallery, along with the file that was opened. */
#pragma once

#include "engine/document.h"

typedef struct {
    const char *operand, *entry;
} Title;

/* Zero is the empty shelf. */
typedef struct {
    Arena arena;
    ARRAY(Title) titles;
    int current;
} ModelList;

/* Replaces the shelf by the one that this document stands on. */
void model_list_fill(ModelList *shelf, const Document *document);
void model_list_free(ModelList *shelf);
