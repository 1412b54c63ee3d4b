#include "base/encoding.h"

#include <iconv.h>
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

static bool converter_open(iconv_t *converter, const char *encoding, Error *error) {
    *converter = iconv_open("UTF-8", encoding);
    return (intptr_t)*converter != -1 ||
           error_set(error, "this system cannot read %s text; save it as UTF-8", encoding);
}

/* Returns how many bytes were converted: fewer than `length` when one has no meaning. */
static size_t converter_run(iconv_t converter, const char *bytes, size_t length, Text *text) {
    char *from = (char *)bytes;
    size_t left = length, before;
    do {
        char chunk[4096], *to = chunk;
        size_t room = sizeof chunk;
        before = left;
        iconv(converter, &from, &left, &to, &room);
        text_add(text, chunk, sizeof chunk - room);
    } while (left && left < before);
    return length - left;
}

/* Without a byte-order mark, UTF-16 shows in the zero half of each ASCII character. */
static const char *wide_encoding(const char *bytes, size_t length) {
    if (length >= 4 && memcmp(bytes, "\xff\xfe\0\0", 4) == 0)
        return "UTF-32LE";
    if (length >= 4 && memcmp(bytes, "\0\0\xfe\xff", 4) == 0)
        return "UTF-32BE";
    if (length >= 2 && memcmp(bytes, "\xff\xfe", 2) == 0)
        return "UTF-16LE";
    if (length >= 2 && memcmp(bytes, "\xfe\xff", 2) == 0)
        return "UTF-16BE";
    size_t little = 0, big = 0;
    for (size_t i = 0; i + 1 < length; i += 2) {
        little += bytes[i] && !bytes[i + 1];
        big += !bytes[i] && bytes[i + 1];
    }
    return little > length / 4 ? "UTF-16LE" : big > length / 4 ? "UTF-16BE" : NULL;
}

static bool is_letter(int byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/* DOS keeps its accented letters at 80-A5, where Windows has punctuation, and its box drawing at
 * B0-DF; Windows keeps its letters from C0 up. Each byte votes for the likelier reading. */
static const char *legacy_encoding(const char *bytes, size_t length) {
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
    return dos > 0 ? "CP437" : "CP1252";
}

/* A line that is valid UTF-8 stays so, as a file may have been pieced together from several. */
static bool lines_convert(const char *bytes, size_t length, Text *text, Error *error) {
    const char *end = bytes + length;
    bool legacy = !utf8_valid(bytes, end);
    iconv_t converter = NULL;
    if (legacy && !converter_open(&converter, legacy_encoding(bytes, length), error))
        return false;
    for (const char *line = bytes, *stop = bytes; line < end; line = stop) {
        while (stop < end && *stop != '\n' && *stop != '\r')
            stop++;
        if (!legacy || utf8_valid(line, stop))
            text_add(text, line, (size_t)(stop - line));
        else
            while ((line += converter_run(converter, line, (size_t)(stop - line), text)) < stop) {
                text_add(text, "\ufffd", 3);
                line++;
            }
        if (stop == end)
            break;
        text_add(text, "\n", 1);
        /* CR CR LF is what a second conversion to CRLF leaves. */
        if (end - stop >= 3 && memcmp(stop, "\r\r\n", 3) == 0)
            stop += 3;
        else
            stop += end - stop >= 2 && memcmp(stop, "\r\n", 2) == 0 ? 2 : 1;
    }
    if (legacy)
        iconv_close(converter);
    return true;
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
    return lines_convert(bytes + mark, length - mark, text, error);
}

bool encoding_to_utf8(const char *bytes, size_t length, Text *text, Error *error) {
    if (!length)
        return true;
    const char *encoding = wide_encoding(bytes, length);
    if (!encoding)
        return narrow_convert(bytes, length, text, error);
    iconv_t converter;
    if (!converter_open(&converter, encoding, error))
        return false;
    Text narrow = {0};
    size_t left = length - converter_run(converter, bytes, length, &narrow);
    iconv_close(converter);
    /* One odd byte is a line end or Ctrl-Z that a tool for narrow text has added. */
    bool ok = left <= 1 ? narrow_convert(text_string(&narrow), narrow.length, text, error)
                        : error_set(error, "this is binary data or damaged %s text", encoding);
    text_free(&narrow);
    return ok;
}
