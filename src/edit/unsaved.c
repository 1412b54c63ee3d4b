#include "edit/unsaved.h"

#include <inttypes.h>
#include <string.h>

static const char *const KEYS[] = {"frond-unsaved", "model", "entry", "hash"};

static void line_write(const char *key, const char *value, Text *bytes) {
    text_printf(bytes, "%s %.*s\n", key, (int)strcspn(value, "\n"), value);
}

void unsaved_format(const UnsavedEdits *edits, Text *bytes) {
    line_write(KEYS[0], "1", bytes);
    line_write(KEYS[1], edits->model, bytes);
    line_write(KEYS[2], edits->entry, bytes);
    text_printf(bytes, "%s %" PRIx64 "\n%s", KEYS[3], edits->file_hash, edits->text);
}

bool unsaved_parse(UnsavedEdits *edits, const char *bytes, size_t length, Arena *arena,
                   Error *error) {
    if (length > UNSAVED_MAX_BYTES)
        return error_set(error, "unsaved edits are past the limit of %d bytes", UNSAVED_MAX_BYTES);
    char *at = arena_text(arena, bytes, length), *values[COUNT_OF(KEYS)];
    for (int i = 0; i < COUNT_OF(KEYS); i++) {
        size_t key = strlen(KEYS[i]), line = strcspn(at, "\n");
        if (!at[line] || strncmp(at, KEYS[i], key) != 0 || at[key] != ' ')
            return error_set(error, "line %d of unsaved edits must begin with '%s'", i + 1,
                             KEYS[i]);
        at[line] = '\0';
        values[i] = at + key + 1;
        at += line + 1;
    }
    *edits = (UnsavedEdits){values[1], values[2], strtoull(values[3], NULL, 16), at};
    return strcmp(values[0], "1") == 0 ||
           error_set(error, "these unsaved edits are of a later version of Frond");
}
