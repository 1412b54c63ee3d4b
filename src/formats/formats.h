/* The formats of models' files, and reading a model from any of them. Each format has a file in
 * this folder and a row in formats.c. */
#pragma once

#include "model/model.h"

/* How sure a format is that a text is its own. The surest one reads it; the first wins a tie. */
typedef enum {
    MATCH_NONE,
    MATCH_FALLBACK, /* any text may be one */
    MATCH_WEAK,
    MATCH_LIKELY,
    MATCH_STRONG,
    MATCH_CERTAIN, /* no other format need be asked */
} FormatMatch;

typedef ARRAY(const char *) EntryNames;

struct ModelFormat {
    const char *description; /* ends the sentence "FILE has no entries: " */
    FormatMatch (*detect)(const Source *source);
    /* Reads the model's source, and sets its kind. */
    bool (*read)(Model *model, const ModelRequest *request, Error *error);
    /* For a file of several models: appends their names, which go into the arena. Otherwise NULL.
     */
    bool (*list)(const Source *source, Arena *arena, EntryNames *names, Error *error);
};

/* Reads a model from the undecoded bytes of a file, telling the format by the content. `name` is
 * for messages, and `request` may be NULL. On failure there is nothing to free. */
bool model_parse(Model *model, const char *name, const char *bytes, size_t length,
                 const ModelRequest *request, Error *error);

/* Fails unless the text is a file of several models. The names live in the arena. */
bool model_list_entries(const Source *source, Arena *arena, EntryNames *names, Error *error);

/* For readers: these fail if the request names an entry, or sets a `let`. */
bool format_refuse_entry(const Model *model, const ModelRequest *request, Error *error);
bool format_refuse_lets(const Model *model, const ModelRequest *request, const char *file_kind,
                        Error *error);

/* For a reader that has translated its entry into Frond's language: reads the model from that text,
 * which model_write then edits. `origins` is NULL, or as in a Source; only then are there warnings.
 */
bool model_read_translation(Model *model, const Text *text, const int *origins,
                            const ModelRequest *request, Error *error);
