/* What is asked for beyond a model's text: by the command line, a picture's stored options, the
 * viewer's keys or the library's caller. */
#pragma once

#include "model/model.h"

/* Zero asks for nothing. */
typedef struct {
    Arena arena;
    Settings settings;
    const char *entry; /* or NULL */
    ARRAY(Parameter) lets;
} Overrides;

/* Sets a setting, "entry" or "set", as the command line's option of that name would. Errors are
 * usage errors, and change nothing. */
bool overrides_set(Overrides *overrides, const char *name, const char *value, Error *error);
/* Takes back what that name has set. Fails if the name is unknown. */
bool overrides_unset(Overrides *overrides, const char *name, Error *error);
/* Replaces any earlier value of that let. Its name is copied. */
void overrides_set_let(Overrides *overrides, Parameter let);

/* Adds all that `over` asks for, as settings_overlay does. Nothing is shared afterwards. */
void overrides_overlay(Overrides *overrides, const Overrides *over);
Overrides overrides_copy(const Overrides *overrides);
void overrides_free(Overrides *overrides);

static inline ModelRequest overrides_request(const Overrides *overrides, bool quiet) {
    return (ModelRequest){overrides->entry, overrides->lets.items, overrides->lets.count, quiet};
}

/* Fails, naming the unknown option that the suggestion is for. */
bool option_refuse_unknown(const Suggestion *suggestion, Error *error);
