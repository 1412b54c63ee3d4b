/* The ways of writing a rule, and its probability. */
#include "formats/published/clauses.h"
#include "model/reading/grammar_block.h"

#include <ctype.h>
#include <string.h>

enum { MAX_HEAD_BYTES = 400 };

static bool is_equals_sign(const char *text) {
    return text[0] == '=' && text[1] != '=' && !strchr("=<>!", text[-1]);
}

/* The head ends at an arrow, or else at an equals sign. Within a condition, only an arrow ends it
 * for sure. Failing both, a colon may follow one symbol. */
static TextSpan separator_find(const char *text, size_t at, size_t end) {
    TextSpan equals = {0}, colon = {0};
    int depth = 0;
    for (size_t i = at + 1; i < end && i < at + MAX_HEAD_BYTES; i++) {
        depth += (text[i] == '(') - (text[i] == ')');
        if (depth < 0 || (depth == 0 && strchr(",;", text[i])))
            break;
        size_t arrow = strncmp(text + i, "=>", 2) == 0 ? 2 : arrow_length(text + i);
        if (depth == 0 && arrow)
            return (TextSpan){i, i + arrow};
        if (depth == 0 && !equals.end && is_equals_sign(text + i))
            equals = (TextSpan){i - (text[i - 1] == ':'), i + 1};
        if (equals.end && !colon.end)
            break;
        if (depth == 0 && !colon.end && text[i] == ':')
            colon = (TextSpan){i, i + 1};
    }
    return equals.end ? equals : colon;
}

static TextSpan quotes_strip(const char *text, TextSpan span) {
    bool quoted = span_length(span) > 2 && strchr("\"'", text[span.start]) &&
                  text[span.end - 1] == text[span.start];
    return (TextSpan){span.start + quoted, span.end - quoted};
}

/* Whether it has several words, and not just one long name. */
static bool head_is_prose(const Listing *listing, TextSpan head) {
    char text[MAX_HEAD_BYTES + 1] = {0};
    memcpy(text, listing->text + head.start, span_length(head));
    const char *rest = text + published_name_length(text);
    rest += strspn(rest, " \t");
    return *rest && !strchr("(:-", *rest) &&
           wording_judge(text, &(RuledSymbols){0}) == WORDING_PROSE && !strpbrk(text, "<>");
}

bool rule_match(const Listing *listing, size_t at, size_t end, Clause *clause) {
    const char *text = listing->text;
    TextSpan separator = separator_find(text, at, end);
    if (!separator.end)
        return false;
    TextSpan head = quotes_strip(text, span_trim(text, (TextSpan){at, separator.start}));
    size_t value = separator.end + strspn(text + separator.end, " \t");
    bool arrow = text[separator.end - 1] == '>' || span_length(separator) == 3;
    bool prose = !strchr("\"'", text[value]) &&
                 wording_judge(text + value, &listing->ruled) == WORDING_PROSE;
    bool is_name = published_name_length(text + head.start) > 2;
    if (head_is_prose(listing, head) || (!arrow && (prose || is_name)) ||
        (text[separator.end - 1] == ':' && span_length(head) != 1))
        return false;
    *clause = (Clause){CLAUSE_RULE, head, {value, value}, .separated = true};
    return span_length(head) > 0;
}

/* A number, a fraction or a percentage that ends the span, perhaps in brackets. `*rest` becomes
 * what is before it, with any blanks. */
static TextSpan final_number_find(const char *text, TextSpan span, TextSpan *rest) {
    size_t at = span.end;
    bool bracket = at > span.start && text[at - 1] == ')';
    at -= bracket;
    TextSpan number = {at, at};
    while (at > span.start && strchr("0123456789./%", text[at - 1]))
        at--;
    number.start = at;
    at -= bracket && at >= span.start + 2 && strncmp(text + at - 2, "p=", 2) == 0 ? 2 : 0;
    bool valid = span_has(text, number, "0123456789") && text[number.start] != '/' &&
                 (!bracket || (at > span.start && text[at - 1] == '('));
    *rest = (TextSpan){span.start, at - bracket};
    return valid ? number : (TextSpan){0};
}

/* As in `F (0.5)`, `F -(0.5)`, `F .5` and `F : 0.5`. */
static bool head_probability_find(const char *text, Clause *rule) {
    TextSpan rest, number = final_number_find(text, rule->head, &rest);
    if (!number.end || (text[number.end] != ')' && !span_has(text, number, ".%")))
        return false;
    rest = span_trim(text, rest);
    while (span_length(rest) > 1 && strchr("-: \t", text[rest.end - 1]))
        rest.end--;
    if (!span_length(rest) || span_has(text, rest, ":"))
        return false;
    rule->head = rest;
    rule->probability = number;
    return true;
}

/* A number in parentheses at the end of a word is a parameter, unless a blank comes before it and
 * the symbol has other rules. */
void rule_find_probability(const char *text, Clause *rule, bool has_siblings) {
    if (rule->probability.end || head_probability_find(text, rule))
        return;
    TextSpan rest, value = rule->value, opening = {value.start, value.start};
    while (text[value.start] == '(' && opening.end < value.end && text[opening.end++] != ')')
        ;
    TextSpan number = final_number_find(text, opening, &rest);
    if (number.end) {
        rule->value = span_trim(text, (TextSpan){opening.end, value.end});
        rule->probability = number;
        return;
    }
    number = final_number_find(text, value, &rest);
    if (!number.end || !has_siblings || !span_has(text, number, "./%") ||
        !strchr(" \t:", text[rest.end - 1]))
        return;
    while (rest.end > rest.start && strchr(" \t:,", text[rest.end - 1]))
        rest.end--;
    rule->value = rest;
    rule->probability = number;
}
