#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

enum { LONGEST_SUGGESTION = 64 };

static char *text_reserve(Text *text, size_t more) {
    if (!text->bytes || text->length + more >= text->capacity) {
        text->capacity = 2 * (text->length + more) + 32;
        text->bytes = memory_resize(text->bytes, text->capacity, 1);
    }
    return text->bytes + text->length;
}

void text_add(Text *text, const char *bytes, size_t length) {
    char *end = text_reserve(text, length);
    if (length)
        memcpy(end, bytes, length);
    end[length] = '\0';
    text->length += length;
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(NULL, 0, format, arguments);
    va_end(arguments);
    if (length < 0)
        return;
    va_start(arguments, format);
    vsnprintf(text_reserve(text, (size_t)length), (size_t)length + 1, format, arguments);
    va_end(arguments);
    text->length += (size_t)length;
}

void text_add_number(Text *text, double number) {
    char digits[32];
    for (int precision = 15; precision <= 17; precision++) {
        snprintf(digits, sizeof digits, "%.*g", precision, number + 0.0); /* -0 becomes 0 */
        if (strtod(digits, NULL) == number)
            break;
    }
    text_add(text, digits, strlen(digits));
}

const char *text_string(const Text *text) {
    return text->bytes ? text->bytes : "";
}

void text_free(Text *text) {
    free(text->bytes);
    *text = (Text){0};
}

int text_numbers(const char *text, double *numbers, int most) {
    for (int count = 0; count < most; text++) {
        char *end;
        numbers[count] = strtod(text, &end);
        if (end == text || !(fabs(numbers[count++]) <= 1e100))
            return 0;
        text = end + strspn(end, " ");
        if (!*text)
            return count;
        if (*text != ',')
            return 0;
    }
    return 0;
}

const char *text_comma_hint(const char *text, size_t length) {
    for (size_t i = 0; i + 2 < length && text[i]; i++)
        if (isdigit((unsigned char)text[i]) && text[i + 1] == ',' &&
            isdigit((unsigned char)text[i + 2]))
            return DECIMAL_COMMA_HINT;
    return "";
}

bool text_ends_with(const char *text, const char *ending) {
    size_t length = strlen(text), tail = strlen(ending);
    return length >= tail && strcasecmp(text + length - tail, ending) == 0;
}

static bool letters_match(char a, char b) {
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

/* Insertions, deletions, replacements and swaps of neighbours, ignoring case. */
static int edit_distance(const char *a, int a_length, const char *b, int b_length) {
    int cost[LONGEST_SUGGESTION + 1][LONGEST_SUGGESTION + 1] = {{0}};
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            int best = i + j;
            if (i && j) {
                best = cost[i - 1][j - 1] + !letters_match(a[i - 1], b[j - 1]);
                int gap = 1 + (cost[i - 1][j] < cost[i][j - 1] ? cost[i - 1][j] : cost[i][j - 1]);
                best = gap < best ? gap : best;
            }
            if (i > 1 && j > 1 && letters_match(a[i - 1], b[j - 2]) &&
                letters_match(a[i - 2], b[j - 1]) && cost[i - 2][j - 2] + 1 < best)
                best = cost[i - 2][j - 2] + 1;
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void suggestion_offer(Suggestion *suggestion, const char *candidate) {
    size_t length = strnlen(suggestion->word, LONGEST_SUGGESTION + 1), other = strlen(candidate);
    size_t reach = (length + 1) / 3;
    if (length > LONGEST_SUGGESTION || other > LONGEST_SUGGESTION || other > length + reach ||
        length > other + reach)
        return;
    int distance = edit_distance(suggestion->word, (int)length, candidate, (int)other);
    bool close = distance <= (int)reach;
    if (close && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

const char *suggestion_hint(Suggestion *suggestion) {
    if (!suggestion->best)
        return "";
    snprintf(suggestion->hint, sizeof suggestion->hint, "; did you mean '%s'?", suggestion->best);
    return suggestion->hint;
}

bool string_contains_folded(const char *string, const char *part) {
    for (size_t length = strlen(part); *string; string++)
        if (strncasecmp(string, part, length) == 0)
            return true;
    return false;
}

void text_set(Text *text, const char *string) {
    Text copy = {0};
    text_add(&copy, string, strlen(string));
    text_free(text);
    *text = copy;
}
