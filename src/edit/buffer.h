/* The text that is being edited, with its history, and the file's bytes that it came from. */
#pragma once

#include "edit/outline.h"

enum { BUFFER_MAX_HISTORY_BYTES = 64 << 20 };

typedef ARRAY(Text) TextHistory;

typedef struct {
    TextOutline outline; /* holds the text */
    Text settled;        /* the text when the last step ended */
    TextHistory undo, redo;
    Text saved;                    /* the text as it was last read or written */
    Text original, original_bytes; /* as it was first read: decoded, and as the file had it */
} EditBuffer;

/* Starts afresh. `bytes` are those of the file, or NULL if the text has none. */
void edit_buffer_open(EditBuffer *buffer, const char *text, const Text *bytes);
void edit_buffer_close(EditBuffer *buffer);

static inline const char *edit_buffer_text(const EditBuffer *buffer) {
    return buffer->outline.source.text;
}

/* Returns whether that changed it. All the changes up to edit_buffer_end_step are undone together.
 */
bool edit_buffer_set_text(EditBuffer *buffer, const char *text);
void edit_buffer_end_step(EditBuffer *buffer);

/* Each returns whether there was a step to take. */
bool edit_buffer_undo(EditBuffer *buffer);
bool edit_buffer_redo(EditBuffer *buffer);

bool edit_buffer_is_modified(const EditBuffer *buffer);
void edit_buffer_mark_saved(EditBuffer *buffer);

/* Appends the bytes to save. A line that the file had keeps its own, whatever its encoding, its
 * line end and its typography, and new lines end as the file's first one does. A changed file of
 * UTF-16 or UTF-32 becomes UTF-8. */
void edit_buffer_encode(const EditBuffer *buffer, Text *bytes);
