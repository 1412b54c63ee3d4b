#include "edit/buffer.h"

#include "base/random.h"
#include "base/table.h"

#include <string.h>

static const char BYTE_ORDER_MARK[] = "\xef\xbb\xbf";

static void history_clear(TextHistory *history) {
    for (int i = 0; i < history->count; i++)
        text_free(&history->items[i]);
    ARRAY_FREE(*history);
}

void edit_buffer_open(EditBuffer *buffer, const char *text, const Text *bytes) {
    *buffer = (EditBuffer){0};
    outline_parse(&buffer->outline, text);
    text_set(&buffer->settled, text);
    text_set(&buffer->saved, text);
    text_set(&buffer->original, text);
    text_add(&buffer->original_bytes, bytes ? text_string(bytes) : text,
             bytes ? bytes->length : strlen(text));
}

void edit_buffer_close(EditBuffer *buffer) {
    outline_free(&buffer->outline);
    history_clear(&buffer->undo);
    history_clear(&buffer->redo);
    Text *texts[] = {&buffer->settled, &buffer->saved, &buffer->original, &buffer->original_bytes};
    for (int i = 0; i < COUNT_OF(texts); i++)
        text_free(texts[i]);
}

bool edit_buffer_set_text(EditBuffer *buffer, const char *text) {
    if (strcmp(text, edit_buffer_text(buffer)) == 0)
        return false;
    TextOutline old = buffer->outline;
    outline_parse(&buffer->outline, text);
    outline_free(&old);
    return true;
}

/* Past the limit, the oldest steps are forgotten, but never the text that was opened. */
static void history_trim(TextHistory *history) {
    size_t bytes = 0;
    for (int i = 0; i < history->count; i++)
        bytes += history->items[i].length;
    while (bytes > BUFFER_MAX_HISTORY_BYTES && history->count > 2) {
        bytes -= history->items[1].length;
        text_free(&history->items[1]);
        memmove(history->items + 1, history->items + 2,
                sizeof(Text) * (size_t)(--history->count - 1));
    }
}

void edit_buffer_end_step(EditBuffer *buffer) {
    if (strcmp(buffer->settled.bytes, edit_buffer_text(buffer)) == 0)
        return;
    ARRAY_PUSH(buffer->undo, buffer->settled);
    history_trim(&buffer->undo);
    history_clear(&buffer->redo);
    buffer->settled = (Text){0};
    text_set(&buffer->settled, edit_buffer_text(buffer));
}

static bool step_take(EditBuffer *buffer, TextHistory *from, TextHistory *to) {
    edit_buffer_end_step(buffer);
    if (!from->count)
        return false;
    ARRAY_PUSH(*to, buffer->settled);
    buffer->settled = from->items[--from->count];
    edit_buffer_set_text(buffer, buffer->settled.bytes);
    return true;
}

bool edit_buffer_undo(EditBuffer *buffer) {
    return step_take(buffer, &buffer->undo, &buffer->redo);
}

bool edit_buffer_redo(EditBuffer *buffer) {
    return step_take(buffer, &buffer->redo, &buffer->undo);
}

bool edit_buffer_is_modified(const EditBuffer *buffer) {
    return strcmp(buffer->saved.bytes, edit_buffer_text(buffer)) != 0;
}

void edit_buffer_mark_saved(EditBuffer *buffer) {
    text_set(&buffer->saved, edit_buffer_text(buffer));
}

static uint64_t line_hash(const char *line) {
    uint64_t hash = 0;
    for (; *line && *line != '\n'; line++)
        hash = hash_combine(hash, (unsigned char)*line);
    return hash;
}

static size_t line_end_length(const char *text) {
    return strncmp(text, "\r\n", 2) == 0 ? 2 : *text != '\0';
}

/* From the hash of each decoded line to one more than its offset in the file. It is empty unless
 * the two have the same lines. */
static Table lines_index(const char *decoded, const char *bytes) {
    Table lines = {0};
    const char *raw = bytes;
    for (; *decoded && *raw; decoded += *decoded == '\n', raw += line_end_length(raw)) {
        *table_at(&lines, line_hash(decoded)) = (int)(raw - bytes) + 1;
        decoded += strcspn(decoded, "\n");
        raw += strcspn(raw, "\r\n");
    }
    if (*decoded || *raw)
        table_free(&lines);
    return lines;
}

void edit_buffer_encode(const EditBuffer *buffer, Text *bytes) {
    const char *text = edit_buffer_text(buffer), *raw = buffer->original_bytes.bytes;
    if (strcmp(text, buffer->original.bytes) == 0) {
        text_add(bytes, raw, buffer->original_bytes.length);
        return;
    }
    raw = strlen(raw) == buffer->original_bytes.length ? raw : "";
    size_t mark =
        strncmp(raw, BYTE_ORDER_MARK, strlen(BYTE_ORDER_MARK)) == 0 ? strlen(BYTE_ORDER_MARK) : 0;
    text_add(bytes, raw, mark);
    raw += mark;
    const char *usual_end = *(raw + strcspn(raw, "\r\n")) ? raw + strcspn(raw, "\r\n") : "\n";
    Table lines = lines_index(buffer->original.bytes, raw);
    for (size_t length; *text; text += length + (text[length] == '\n')) {
        length = strcspn(text, "\n");
        int known = table_get(&lines, line_hash(text));
        const char *line = known ? raw + known - 1 : text,
                   *end = line + (known ? strcspn(line, "\r\n") : length);
        text_add(bytes, line, (size_t)(end - line));
        end = known && *end ? end : usual_end;
        text_add(bytes, end, text[length] ? line_end_length(end) : 0);
    }
    table_free(&lines);
}
