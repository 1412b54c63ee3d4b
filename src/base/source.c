#include "base/source.h"

#include "base/encoding.h"
#include "base/log.h"
#include "base/typography.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* How many characters of a long line a message shows on either side of the caret. */
enum { SHOWN_BEFORE = 80, SHOWN_AFTER = 40 };

bool source_refuse_size(const char *name, size_t limit, Error *error) {
    bool whole = limit && limit % (1 << 20) == 0;
    return error_set(error, "%s: the file is larger than the limit of %zu %s", name,
                     whole ? limit >> 20 : limit, whole ? "MiB" : "bytes");
}

static bool is_control(uint32_t code) {
    return (code < ' ' && code != '\t' && code != '\n') || (code >= 0x7f && code < 0xa0);
}

/* DOS text may draw with a few control characters; random bytes hold one in nine. */
static bool looks_binary(const Text *text) {
    size_t controls = 0;
    for (size_t i = 0; i < text->length; i++)
        controls += (unsigned char)text->bytes[i] < 0x80 && is_control((uint32_t)text->bytes[i]);
    return controls > 4 && controls > text->length / 25;
}

bool source_decode(Source *source, Arena *arena, const char *name, const char *bytes, size_t length,
                   Error *error) {
    if (length > SOURCE_MAX_BYTES)
        return source_refuse_size(name, SOURCE_MAX_BYTES, error);
    Text utf8 = {0}, plain = {0};
    bool ok = encoding_to_utf8(bytes, length, &utf8, error);
    if (ok)
        typography_to_ascii(text_string(&utf8), utf8.length, &plain);
    if (looks_binary(&plain))
        ok = error_set(error, "this is binary data, not text");
    if (!ok)
        error_prefix(error, name);
    else if (plain.length > SOURCE_MAX_BYTES)
        ok = source_refuse_size(name, SOURCE_MAX_BYTES, error);
    else
        *source = (Source){arena_text(arena, name, strlen(name)),
                           arena_text(arena, plain.bytes, plain.length), plain.length};
    text_free(&utf8);
    text_free(&plain);
    return ok;
}

/* Appends text that is safe on a terminal: control characters and broken UTF-8 show as '?'. */
static void add_printable(Text *shown, const char *text, const char *end) {
    while (text < end) {
        uint32_t code = 0;
        size_t length = utf8_read(text, end, &code);
        if (length && !is_control(code))
            text_add(shown, text, length);
        else
            text_add(shown, "?", 1);
        text += length ? length : 1;
    }
}

static bool is_continuation(char byte) {
    return (byte & 0xc0) == 0x80;
}

/* The caret's line repeats the tabs above it, so the two agree whatever a tab's width. */
static void add_excerpt(Text *shown, const char *line, const char *at) {
    const char *first = at, *last = at;
    for (int count = 0; first > line && count < SHOWN_BEFORE;)
        count += !is_continuation(*--first);
    for (int count = 0; *last && *last != '\n' && (count < SHOWN_AFTER || is_continuation(*last));)
        count += !is_continuation(*last++);
    text_printf(shown, "\n  %s", first > line ? "..." : "");
    add_printable(shown, first, last);
    text_printf(shown, "%s\n  %s", *last && *last != '\n' ? "..." : "", first > line ? "   " : "");
    for (; first < at; first++)
        if (!is_continuation(*first))
            text_add(shown, *first == '\t' ? "\t" : " ", 1);
    text_add(shown, "^", 1);
}

static void add_report(Text *shown, const Source *source, size_t offset, const char *kind,
                       const char *format, va_list arguments) {
    offset = offset < source->length ? offset : source->length;
    if (source->origins) {
        offset = (size_t)source->origins[offset];
        source = source->original;
    }
    const char *at = source->text + offset;
    while (at > source->text && is_continuation(*at))
        at--;
    const char *line = source->text;
    size_t row = 1, column = 1;
    for (const char *byte = line; byte < at; byte++) {
        column += !is_continuation(*byte);
        if (*byte == '\n') {
            line = byte + 1;
            row++;
            column = 1;
        }
    }
    char message[1024];
    vsnprintf(message, sizeof message, format, arguments);
    add_printable(shown, source->name, source->name + strlen(source->name));
    text_printf(shown, ":%zu:%zu: %s", row, column, kind);
    add_printable(shown, message, message + strlen(message));
    add_excerpt(shown, line, at);
}

void source_format_error(const Source *source, size_t offset, Error *error, const char *format,
                         ...) {
    Text shown = {0};
    va_list arguments;
    va_start(arguments, format);
    add_report(&shown, source, offset, "", format, arguments);
    va_end(arguments);
    error_format(error, "%s", text_string(&shown));
    error->placed = true;
    text_free(&shown);
}

void source_warn(const Source *source, size_t offset, const char *format, ...) {
    Text shown = {0};
    va_list arguments;
    va_start(arguments, format);
    add_report(&shown, source, offset, "warning: ", format, arguments);
    va_end(arguments);
    log_write(&(LogMessage){LOG_WARNING, text_string(&shown), .placed = true});
    text_free(&shown);
}
