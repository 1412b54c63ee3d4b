/* Edits of a model's text. Each rewrites only the numbers or the lines that it concerns, so
 * comments, layout and the names of lets stay as they are. */
#pragma once

#include "edit/outline.h"

/* Zero splices are no change. */
typedef struct {
    const TextOutline *outline;
    const Model *model; /* the last one that was read from this text */
    int decimals;       /* to which numbers are rounded */
    Splices splices;
} Edit;

NumberText edit_format(const Edit *edit, double number);

static inline double edit_evaluate(const Edit *edit, const OutlineStatement *statement,
                                   Tokens tokens) {
    return outline_evaluate(edit->outline, statement, tokens, edit->model);
}

/* Whether an expression has no name in it. */
bool tokens_are_constant(Tokens tokens);

/* A constant is replaced. Any other expression gains a term or a factor, or has its last one
 * changed.
 */
void edit_add(Edit *edit, const OutlineStatement *statement, Tokens number, double amount);
void edit_multiply(Edit *edit, const OutlineStatement *statement, Tokens number, double factor);
void edit_set(Edit *edit, const OutlineStatement *statement, Tokens number, double value);

/* The value of a `map`'s or a `material`'s attribute, such as its weight; empty if it has none. */
Tokens statement_attribute(const OutlineStatement *statement, const char *name);
/* Where its attributes or its local values begin, or its end. */
const Token *statement_attributes(const OutlineStatement *statement);
void edit_attribute(Edit *edit, const OutlineStatement *statement, const char *name, double value);
void edit_color(Edit *edit, const OutlineStatement *statement, Vec3 color);

void edit_let(Edit *edit, const char *name, double value);
/* Gives the model the value that these settings have. It must be one of a statement, and if they do
 * not give it, that is removed. */
void edit_setting(Edit *edit, const Settings *settings, SettingId id);
/* Replaces the model's camera by that of the settings, which may have none. */
void edit_camera(Edit *edit, const Settings *settings);
/* Adds a key with that camera, after the last. */
void edit_add_key(Edit *edit, double time, const Settings *settings);
void edit_key_time(Edit *edit, int index, double time);
void edit_remove_key(Edit *edit, int index);
