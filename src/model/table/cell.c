#include "model/table/cell.h"

#include "base/typography.h"
#include "model/reading/numbers.h"

#include <ctype.h>
#include <string.h>

enum { MAX_CELL_BYTES = 100, SHOWN_BYTES = 40 };

size_t signed_number_scan(const char *text, double *number) {
    size_t sign = *text == '-' || *text == '+', length = number_scan(text + sign, number);
    if (length && *text == '-')
        *number = -*number;
    return length ? sign + length : 0;
}

/* Returns false for a sum outside parentheses. */
static bool cell_to_expression(const char *text, Text *expression) {
    static const char *const signs[][2] = {
        {"√", "sqrt"},  {"π", "pi"},    {"%", "/100"},  {"½", "(1/2)"}, {"⅓", "(1/3)"},
        {"⅔", "(2/3)"}, {"¼", "(1/4)"}, {"¾", "(3/4)"}, {"⅕", "(1/5)"}, {"⅖", "(2/5)"},
        {"⅗", "(3/5)"}, {"⅘", "(4/5)"}, {"⅙", "(1/6)"}, {"⅚", "(5/6)"}, {"⅛", "(1/8)"},
        {"⅜", "(3/8)"}, {"⅝", "(5/8)"}, {"⅞", "(7/8)"}, {"·", "*"}};
    int depth = 0;
    bool root = false, after_number = false;
    for (const char *at = text; *at;) {
        size_t length = number_scan(at, &(double){0});
        int sign = 0;
        while (sign < COUNT_OF(signs) && strncmp(at, signs[sign][0], strlen(signs[sign][0])) != 0)
            sign++;
        if (length) {
            text_printf(expression, root ? "(%.*s)" : "%.*s", (int)length, at);
        } else if (sign < COUNT_OF(signs)) {
            bool factor = isalpha((unsigned char)*signs[sign][1]);
            text_printf(expression, "%s%s", after_number && factor ? "*" : "", signs[sign][1]);
        } else if (strchr("+-", *at) && depth == 0 && at > text && !strchr("*/^", at[-1])) {
            return false;
        } else {
            depth += (*at == '(') - (*at == ')');
            text_add(expression, at, 1);
        }
        after_number = length > 0;
        root = sign == 0;
        at += length ? length : sign < COUNT_OF(signs) ? strlen(signs[sign][0]) : 1;
    }
    return true;
}

static bool expression_evaluate(const char *text, double *value) {
    Text expression = {0};
    bool valid = cell_to_expression(text, &expression) && !strstr(text, "//") && !strchr(text, '#');
    if (valid) {
        Source source = {"", text_string(&expression), expression.length};
        Arena arena = {0};
        Parser parser;
        Formula formula;
        Error ignored;
        parser_open(&parser, &source, &arena, &ignored);
        valid = formula_begins(&parser) && formula_parse(&parser, NULL, &formula) &&
                parser.token.kind == TOKEN_END;
        if (valid)
            *value = formula_evaluate(&formula, NULL);
        parser_free(&parser);
        arena_free(&arena);
    }
    text_free(&expression);
    return valid;
}

CellKind cell_evaluate(const char *text, size_t length, bool decimal_comma, double *value) {
    size_t plain_length = signed_number_scan(text, value);
    if (plain_length == length || length > MAX_CELL_BYTES)
        return !plain_length ? CELL_WORD : plain_length == length ? CELL_NUMBER : CELL_TAILED;
    if (*text == '(' && number_scan(text + 1, &(double){0}) + 2 == length)
        return CELL_WORD; /* a label, or an accountant's negative number */
    Text plain = {0};
    typography_to_ascii(text, length, &plain); /* which passes over what is in quotes */
    for (size_t i = 0; decimal_comma && i < plain.length; i++)
        if (plain.bytes[i] == ',')
            plain.bytes[i] = '.';
    CellKind kind = expression_evaluate(text_string(&plain), value)  ? CELL_NUMBER
                    : signed_number_scan(text_string(&plain), value) ? CELL_TAILED
                                                                     : CELL_WORD;
    text_free(&plain);
    return kind;
}

void cell_warn_of_tail(const Source *source, size_t offset, size_t length, double value) {
    source_warn(source, offset, "'%.*s' is read as %g, and the rest of it is ignored",
                (int)(length < SHOWN_BYTES ? length : SHOWN_BYTES), source->text + offset, value);
}
