/* The one reader of users' text: models, Fractint files and palettes all come through here, so
 * their parsers see UTF-8 with LF line ends however the file was saved. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"

enum { SOURCE_MAX_BYTES = 16 << 20 };

typedef struct {
    const char *name; /* for messages */
    const char *text; /* ends with a NUL and holds no other */
    size_t length;
} Source;

/* Offers the names of a folder's files. They live in the arena. */
void suggestion_offer_files(Suggestion *suggestion, const char *folder, Arena *arena);

/* Appends a file's bytes, undecoded; "-" is standard input. Fails past `limit` bytes. */
bool file_read(const char *path, size_t limit, Text *bytes, Error *error);

/* The name and the text live in the arena. Decoding a decoded text changes nothing. */
bool source_decode(Source *source, Arena *arena, const char *name, const char *bytes, size_t length,
                   Error *error);
bool source_read(Source *source, Arena *arena, const char *path, Error *error);

/* "name:line:column: message", then the line and a caret under the byte at `offset`. */
void source_format_error(const Source *source, size_t offset, Error *error, const char *format, ...)
    PRINTF_LIKE(4);
#define source_error(...) (source_format_error(__VA_ARGS__), error_failed())

/* Logs a warning with its place. */
void source_warn(const Source *source, size_t offset, const char *format, ...) PRINTF_LIKE(3);
