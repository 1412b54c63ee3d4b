#include "base/encoding.h"

#include "base/code_pages.h"

#include <string.h>

enum { CONTROL_Z = 0x1a };

size_t utf8_read(const char *text, const char *end, uint32_t *code) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (text >= end)
        return 0;
    *code = (unsigned char)*text;
    if (*code < 0x80)
        return 1;
    size_t length = *code >= 0xf0 ? 4 : *code >= 0xe0 ? 3 : 2;
    if (*code < 0xc2 || *code > 0xf4 || length > (size_t)(end - text))
        return 0;
    *code &= 0x7fu >> length;
    for (size_t i = 1; i < length; i++) {
        if ((text[i] & 0xc0) != 0x80)
            return 0;
        *code = *code << 6 | (uint32_t)(text[i] & 0x3f);
    }
    bool surrogate = *code >= 0xd800 && *code < 0xe000;
    return *code < least[length] || *code > 0x10ffff || surrogate ? 0 : length;
}

/* In each of these alphabets a capital comes 32 before its small letter. A broken byte stands for
 * itself, past all characters. */
static uint32_t folded_read(const char **text) {
    uint32_t code;
    size_t length = utf8_read(*text, *text + strnlen(*text, 4), &code);
    if (!length)
        return 0x110000 + (unsigned char)*(*text)++;
    *text += length;
    bool capital = (code >= 'A' && code <= 'Z') || (code >= 0xc0 && code <= 0xde && code != 0xd7) ||
                   (code >= 0x391 && code <= 0x3a9) || (code >= 0x410 && code <= 0x42f);
    return capital ? code + 32 : code;
}

bool utf8_equal_caseless(const char *one, const char *other) {
    while (*one && *other)
        if (folded_read(&one) != folded_read(&other))
            return false;
    return *one == *other;
}

static bool utf8_valid(const char *text, const char *end) {
    uint32_t code;
    for (size_t length; (length = utf8_read(text, end, &code));)
        text += length;
    return text == end;
}

static void utf8_add(Text *text, uint32_t code) {
    static const unsigned char leads[] = {0, 0, 0xc0, 0xe0, 0xf0};
    size_t length = code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    char bytes[4];
    for (size_t i = length; i-- > 1; code >>= 6)
        bytes[i] = (char)(0x80 | (code & 0x3f));
    bytes[0] = (char)(leads[length] | code);
    text_add(text, bytes, length);
}

typedef struct {
    const char *name;
    size_t unit; /* bytes */
    bool big_endian;
} WideEncoding;

static const WideEncoding UTF16_LITTLE = {"UTF-16LE", 2}, UTF16_BIG = {"UTF-16BE", 2, true};
static const WideEncoding UTF32_LITTLE = {"UTF-32LE", 4}, UTF32_BIG = {"UTF-32BE", 4, true};

static uint32_t unit_read(const WideEncoding *encoding, const char *bytes) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding->unit; i++)
        unit = unit << 8 | (unsigned char)bytes[encoding->big_endian ? i : encoding->unit - 1 - i];
    return unit;
}

/* Returns how many bytes were converted: fewer than `length` when one has no meaning. */
static size_t wide_convert(const WideEncoding *encoding, const char *bytes, size_t length,
                           Text *text) {
    size_t at = 0;
    for (size_t size; at + (size = encoding->unit) <= length; at += size) {
        uint32_t code = unit_read(encoding, bytes + at);
        uint32_t next = size == 2 && at + 4 <= length ? unit_read(encoding, bytes + at + 2) : 0;
        if (code >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            size = 4;
        }
        if (code > 0x10ffff || code >> 11 == 0xd800 >> 11)
            break;
        utf8_add(text, code);
    }
    return at;
}

/* Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
static const WideEncoding *wide_encoding(const char *bytes, size_t length) {
    if (length >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return &UTF32_LITTLE;
    if (length >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return &UTF32_BIG;
    if (length >= 2 && memcmp(bytes, "\xff\xfe", 2) == 0)
        return &UTF16_LITTLE;
    if (length >= 2 && memcmp(bytes, "\xfe\xff", 2) == 0)
        return &UTF16_BIG;
    size_t little = 0, big = 0;
    for (size_t i = 0; i + 1 < length; i += 2) {
        little += bytes[i] && !bytes[i + 1];
        big += !bytes[i] && bytes[i + 1];
    }
    return little > length / 4 ? &UTF16_LITTLE : big > length / 4 ? &UTF16_BIG : NULL;
}

static bool is_letter(int byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/* DOS keeps its accented letters at 80-A5, where Windows has punctuation, and its box drawing at
 * B0-DF; Windows keeps its letters from C0 up. Each byte votes for the likelier reading. */
static const uint16_t *legacy_encoding(const char *bytes, size_t length) {
    long dos = 0;
    for (size_t i = 0; i < length; i++) {
        int byte = (unsigned char)bytes[i];
        if (byte < 0x80)
            continue;
        int before = i ? (unsigned char)bytes[i - 1] : 0;
        int after = i + 1 < length ? (unsigned char)bytes[i + 1] : 0;
        int letters = is_letter(before) + is_letter(after);
        if (byte == 0xa0 || (byte >= 0x91 && byte <= 0x97))
            dos += byte == 0x94 && letters == 2 ? 1 : -1;
        else if (byte <= 0xa5)
            dos += letters > 0 && byte != 0x85;
        else if ((byte >= 0xb0 && byte < 0xe0 && byte == before && byte == after) ||
                 (byte == 0xf8 && before >= '0' && before <= '9')) /* its degree sign */
            dos++;
        else
            dos -= byte >= 0xc0 && letters;
    }
    return dos > 0 ? code_page_437 : code_page_1252;
}

/* A line that is valid UTF-8 stays so, as a file may have been pieced together from several. */
static void lines_convert(const char *bytes, size_t length, Text *text) {
    const char *end = bytes + length;
    const uint16_t *legacy = utf8_valid(bytes, end) ? NULL : legacy_encoding(bytes, length);
    for (const char *line = bytes, *stop = bytes; line < end; line = stop) {
        while (stop < end && *stop != '\n' && *stop != '\r')
            stop++;
        if (!legacy || utf8_valid(line, stop))
            text_add(text, line, (size_t)(stop - line));
        else
            for (; line < stop; line++)
                utf8_add(text, *line & 0x80 ? legacy[*line & 0x7f] : (uint32_t)*line);
        if (stop == end)
            break;
        text_add(text, "\n", 1);
        /* CR CR LF is what a second conversion to CRLF leaves. */
        if (end - stop >= 3 && memcmp(stop, "\r\r\n", 3) == 0)
            stop += 3;
        else
            stop += end - stop >= 2 && memcmp(stop, "\r\n", 2) == 0 ? 2 : 1;
    }
}

static bool narrow_convert(const char *bytes, size_t length, Text *text, Error *error) {
    while (length > 1 && (!bytes[length - 1] || bytes[length - 1] == CONTROL_Z))
        length--; /* padding to a whole record */
    if (memchr(bytes, 0, length))
        return error_set(error, "this is binary data, not text");
    const char *stop = memchr(bytes, CONTROL_Z, length);
    if (stop)
        length = (size_t)(stop - bytes);
    size_t mark = length >= 3 && memcmp(bytes, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
    lines_convert(bytes + mark, length - mark, text);
    return true;
}

bool encoding_to_utf8(const char *bytes, size_t length, Text *text, Error *error) {
    if (!length)
        return true;
    const WideEncoding *encoding = wide_encoding(bytes, length);
    if (!encoding)
        return narrow_convert(bytes, length, text, error);
    Text narrow = {0};
    size_t left = length - wide_convert(encoding, bytes, length, &narrow);
    /* One odd byte is a line end or Ctrl-Z that a tool for narrow text has added. */
    bool ok = left <= 1
                  ? narrow_convert(text_string(&narrow), narrow.length, text, error)
                  : error_set(error, "this is binary data or damaged %s text", encoding->name);
    text_free(&narrow);
    return ok;
}
