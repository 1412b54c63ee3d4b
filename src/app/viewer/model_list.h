/* The models that "next" and "previous" go through: the entries of a file that has several, or else
 * the bundled gallery, along with the file that was opened. */
#pragma once

#include "engine/document.h"

typedef struct {
    const char *operand, *entry;
} ModelListEntry;

/* Zero is the empty list. */
typedef struct {
    Arena arena;
    ARRAY(ModelListEntry) entries;
    int current;
    bool unlisted; /* a new or pasted model is on show in place of the current one */
} ModelList;

/* Replaces the list by the one that contains this document. */
void model_list_fill(ModelList *list, const Document *document);
void model_list_free(ModelList *list);
