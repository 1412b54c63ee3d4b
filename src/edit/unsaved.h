/* The file in which edits outlive a crash: four lines that say what they are edits of, then the
 * text. */
#pragma once

#include "base/source.h"

#include <stdint.h>

enum { UNSAVED_MAX_BYTES = 2 * SOURCE_MAX_BYTES };

typedef struct {
    const char *model;  /* an absolute path, or a name */
    const char *entry;  /* "" for none */
    uint64_t file_hash; /* of the file's bytes as they were last read or saved */
    const char *text;
} UnsavedEdits;

void unsaved_format(const UnsavedEdits *edits, Text *bytes);
/* The strings go into the arena. */
bool unsaved_parse(UnsavedEdits *edits, const char *bytes, size_t length, Arena *arena,
                   Error *error);
