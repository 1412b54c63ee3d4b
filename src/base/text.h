/* Building and comparing strings. */
#pragma once

#include "base/error.h"

#include <stddef.h>

/* A growing string. Zero is the empty one. */
typedef struct {
    char *bytes;
    size_t length, capacity;
} Text;

void text_add(Text *text, const char *bytes, size_t length);
/* Replaces all of it. The string may be a part of it. */
void text_set(Text *text, const char *string);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);
/* The fewest digits that read back as exactly this number. */
void text_add_number(Text *text, double number);
/* Never NULL; valid until the text changes. */
const char *text_string(const Text *text);
void text_free(Text *text);

/* A short string about a number, which a function can return. */
typedef struct {
    char text[48];
} NumberText;

/* A part of a text, by its offsets. */
typedef struct {
    size_t start, end;
} TextSpan;

static inline size_t span_length(TextSpan span) {
    return span.end - span.start;
}

/* Returns how many numbers of sane size stand between commas, or 0 if anything else does. */
int text_numbers(const char *text, double *numbers, int most);

/* What a message adds where a comma may be a decimal one. */
#define DECIMAL_COMMA_HINT "; if this is a decimal comma, write a point"

/* That hint if a comma stands between two digits in so many bytes of the text; otherwise "". */
const char *text_comma_hint(const char *text, size_t length);

/* In any letter case. */
bool text_ends_with(const char *text, const char *ending);

/* Finds what a misspelt word was meant to be: offer each candidate, then take the hint. */
typedef struct {
    const char *word;
    const char *best;
    int distance;
    char hint[128];
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);
/* "; did you mean 'x'?", or "" when nothing was close. */
const char *suggestion_hint(Suggestion *suggestion);

/* Whether `part` occurs in the string, without regard to the case of ASCII letters. */
bool string_contains_folded(const char *string, const char *part);
