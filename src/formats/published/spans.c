#include "formats/published/clauses.h"
#include "model/reading/lexer.h"

#include <ctype.h>
#include <string.h>

TextSpan span_trim(const char *text, TextSpan span) {
    while (span.start < span.end && isblank((unsigned char)text[span.start]))
        span.start++;
    while (span.start < span.end && isblank((unsigned char)text[span.end - 1]))
        span.end--;
    return span;
}

bool span_has(const char *text, TextSpan span, const char *characters) {
    for (size_t at = span.start; at < span.end; at++)
        if (strchr(characters, text[at]))
            return true;
    return false;
}

bool span_is_number(const char *text, TextSpan span) {
    bool ends_in_number = false;
    for (size_t at = span.start; at < span.end;) {
        size_t length = number_scan(text + at, &(double){0});
        if (!length && !strchr("+-*/^() \t", text[at]))
            return false;
        ends_in_number = length || (ends_in_number && strchr(") \t", text[at]));
        at += length ? length + degree_sign_length(text + at + length) : 1;
    }
    return ends_in_number;
}

size_t published_name_length(const char *text) {
    size_t length = 0;
    while (isalnum((unsigned char)text[length]) || text[length] == '_' ||
           (unsigned char)text[length] >= 0x80)
        length++;
    return isdigit((unsigned char)*text) ? 0 : length;
}
