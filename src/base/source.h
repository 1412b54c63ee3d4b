/* The one reader of users' text: models, Fractint files and palettes all come through here, so
 * their parsers see UTF-8 with LF line ends however the file was saved. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"

enum { SOURCE_MAX_BYTES = 16 << 20 };

typedef struct Source {
    const char *name; /* for messages */
    const char *text; /* ends with a NUL and holds no other */
    size_t length;
    /* A translation may give the offset in its original of each of its bytes, and of its end.
     * Messages are then placed there. */
    const struct Source *original;
    const int *origins;
} Source;

/* Fails, saying that the file is past this limit. */
bool source_refuse_size(const char *name, size_t limit, Error *error);

/* The name and the text live in the arena. Decoding a decoded text changes nothing. */
bool source_decode(Source *source, Arena *arena, const char *name, const char *bytes, size_t length,
                   Error *error);

/* "name:line:column: message", then the line and a caret under the byte at `offset`. */
void source_format_error(const Source *source, size_t offset, Error *error, const char *format, ...)
    PRINTF_LIKE(4);
#define source_error(...) (source_format_error(__VA_ARGS__), error_failed())

/* Logs a warning with its place. */
void source_warn(const Source *source, size_t offset, const char *format, ...) PRINTF_LIKE(3);
