#include "base/typography.h"

#include "base/encoding.h"
#include "base/memory.h"

#include <string.h>
#include <strings.h>

/* In ascending order. */
static const struct {
    uint32_t first, last;
    const char *ascii;
} SPELLINGS[] = {
    {0x000b, 0x000c, " "},  {0x00a0, 0x00a0, " "},  {0x00ad, 0x00ad, ""},   {0x00d7, 0x00d7, "*"},
    {0x02c6, 0x02c6, "^"},  {0x2000, 0x200a, " "},  {0x200b, 0x200f, ""},   {0x2010, 0x2015, "-"},
    {0x2018, 0x201b, "'"},  {0x201c, 0x201f, "\""}, {0x2028, 0x2029, "\n"}, {0x202a, 0x202e, ""},
    {0x202f, 0x202f, " "},  {0x2032, 0x2032, "'"},  {0x2033, 0x2033, "\""}, {0x2044, 0x2044, "/"},
    {0x205f, 0x205f, " "},  {0x2060, 0x2069, ""},   {0x2192, 0x2192, "->"}, {0x21a6, 0x21a6, "->"},
    {0x21d2, 0x21d2, "->"}, {0x2212, 0x2212, "-"},  {0x2215, 0x2215, "/"},  {0x2216, 0x2216, "\\"},
    {0x2217, 0x2217, "*"},  {0x2223, 0x2223, "|"},  {0x2227, 0x2227, "^"},  {0x223c, 0x223c, "~"},
    {0x2260, 0x2260, "!="}, {0x2264, 0x2264, "<="}, {0x2265, 0x2265, ">="}, {0x22c5, 0x22c6, "*"},
    {0x2794, 0x2794, "->"}, {0x27f6, 0x27f6, "->"}, {0x27f9, 0x27f9, "->"}, {0x2a7d, 0x2a7d, "<="},
    {0x2a7e, 0x2a7e, ">="}, {0x3000, 0x3000, " "},  {0xfb00, 0xfb00, "ff"}, {0xfb01, 0xfb01, "fi"},
    {0xfb02, 0xfb02, "fl"}, {0xfe63, 0xfe63, "-"},  {0xfeff, 0xfeff, ""},   {0xff0d, 0xff0d, "-"},
};

typedef struct {
    size_t length;     /* in bytes */
    const char *ascii; /* NULL when the character stands for itself */
    char lead;         /* the first byte of its plain spelling */
} Character;

static Character character_read(const char *text, const char *end) {
    uint32_t code = 0;
    size_t length = utf8_read(text, end, &code);
    for (int i = 0; i < COUNT_OF(SPELLINGS) && code >= SPELLINGS[i].first; i++)
        if (code <= SPELLINGS[i].last)
            return (Character){length, SPELLINGS[i].ascii, SPELLINGS[i].ascii[0]};
    return (Character){length ? length : 1, NULL, *text};
}

/* The quote that closes a string on this line, or NULL. Within straight quotes, curly ones are
 * part of the text. */
static const char *string_end(const char *text, const char *end, bool straight) {
    const char *curly = NULL;
    for (Character c; text < end && (c = character_read(text, end)).lead != '\n';
         text += c.length) {
        if (c.lead == '"' && (!straight || !c.ascii))
            return text;
        if (c.lead == '"' && !curly)
            curly = text;
    }
    return curly;
}

/* What the plain text of the current line says so far. */
typedef struct {
    size_t visible; /* bytes other than blanks */
    bool word;      /* an L-system word has begun, in which " is a symbol and opens no string */
    bool comment;
} Line;

static bool is_blank(char byte) {
    return byte == ' ' || byte == '\t' || byte == '\n';
}

static bool plain_ends_with(const Text *plain, const char *ending) {
    size_t length = strlen(ending);
    return plain->length >= length &&
           strncasecmp(plain->bytes + plain->length - length, ending, length) == 0;
}

/* A semicolon also parts the rows of a matrix, so only one that leads its line counts. */
static void line_note(Line *line, const Text *plain) {
    char last = plain->bytes[plain->length - 1];
    line->visible += !is_blank(last);
    if (last == '\n')
        *line = (Line){0};
    else if (last == '>' || last == '=')
        line->word |= plain_ends_with(plain, "->") || plain_ends_with(plain, "::=");
    else if (line->visible == 5)
        line->word |= plain_ends_with(plain, "axiom");
    if (line->visible == 1 && (last == '#' || last == ';'))
        line->comment = true;
    else if (last == ' ')
        line->comment |= plain_ends_with(plain, " # ");
}

void typography_to_ascii(const char *text, size_t length, Text *plain) {
    const char *end = text + length;
    Line line = {0};
    while (text < end) {
        Character c = character_read(text, end);
        bool after_blank = !plain->length || is_blank(plain->bytes[plain->length - 1]);
        bool respell = c.ascii && (!line.comment || !c.lead || is_blank(c.lead));
        const char *bytes = respell ? c.ascii : text;
        for (size_t i = 0, count = respell ? strlen(bytes) : c.length; i < count; i++) {
            text_add(plain, bytes + i, 1);
            line_note(&line, plain);
        }
        text += c.length;
        if (c.lead != '"' || !after_blank || line.word || line.comment)
            continue;
        const char *close = string_end(text, end, !c.ascii);
        if (close) {
            text_add(plain, text, (size_t)(close - text));
            text_add(plain, "\"", 1);
            text = close + character_read(close, end).length;
        }
    }
}
