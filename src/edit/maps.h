/* Adding and deleting maps, with their places in the model's language. */
#pragma once

#include "edit/edit.h"

typedef struct {
    char text[24];
} FreshName;

/* A name that the text does not use: the first free letter, or else the prefix and a number. */
FreshName outline_fresh_name(const TextOutline *outline, const char *prefix);

/* Adds a map that may stand wherever `like` does. It has these factors, or for NULL those of `like`
 * and its attributes too. Without `like` it is the model's first. */
FreshName edit_add_map(Edit *edit, const OutlineStatement *like, const char *factors);

/* A map that other statements cannot do without stays, with a weight of 0; then this is false. */
bool edit_delete_map(Edit *edit, const OutlineStatement *map);

void edit_add_material(Edit *edit, const char *map);
