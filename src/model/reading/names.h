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
void names_offer(const Names *names, Suggestion *suggestion);
void names_free(Names *names);
