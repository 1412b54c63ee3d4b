/* A list of distinct names, numbered in order of arrival and found in constant time. */
#pragma once

#include "base/memory.h"
#include "base/text.h"

/* Zero is the empty list. The names are not copied. */
typedef struct {
    ARRAY(const char *) list;
    int *slots; /* a name's number plus one, or 0 */
    int slot_count;
} Names;

/* Returns -1 for an unknown name. */
int names_find(const Names *names, const char *name);
/* Returns the number of the name, which must be new. */
int names_add(Names *names, const char *name);
/* Adds a copy of the name, in the arena. An empty one becomes its number, counted from 1, and one
 * that is taken gains that number. */
void names_add_distinct(Names *names, Text *name, Arena *arena);
/* Finds the entry of `file` that a user means: by its name, in any letter case, or else by its
 * number, counted from 1. */
bool names_choose(const Names *names, const char *wanted, const char *file, int *index,
                  Error *error);
void names_offer(const Names *names, Suggestion *suggestion);
void names_free(Names *names);
