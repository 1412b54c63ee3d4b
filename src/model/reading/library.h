/* The library of variations in models/variations/. A definition is read when it is first needed. */
#pragma once

#include "model/reading/parser.h"

typedef struct Library {
    Arena *arena; /* for the definitions */
    Functions functions, variations;
} Library;

void library_free(Library *library);

/* `keyword` is "function" or "variation". `*found` becomes NULL if there is no such definition. */
bool library_find(Library *library, const char *keyword, const char *name, const Function **found,
                  Error *error);

/* Appends the names of all the variations, which go into the arena. */
void library_list_variations(Arena *arena, Names *names);

/* A variation as a model names it. */
typedef struct {
    const Function *function; /* NULL for an unknown name */
    bool is_stage;            /* it is a pre_ or post_ form, which replaces the point */
    bool derived;             /* the name's prefix is not part of the function's own */
} VariationForm;

/* Looks among a model's `own` variations, which may be NULL, and then in the library. */
bool variation_find(Library *library, const Functions *own, const char *name, VariationForm *form,
                    Error *error);

/* The length of the name's prefix "pre_" or "post_", or 0. */
size_t variation_prefix_length(const char *name);
