#include "model/reading/numbers.h"

#include <ctype.h>
#include <string.h>

bool number_parse(Parser *parser, double *number) {
    size_t offset = parser->token.offset;
    Formula formula;
    if (!formula_parse(parser, NULL, &formula))
        return false;
    *number = formula_evaluate(&formula, NULL);
    if (!isfinite(*number))
        return parser_error(parser, offset, "this value is %s",
                            isnan(*number) ? "not a real number" : "infinite");
    return true;
}

bool numbers_parse(Parser *parser, Numbers *numbers) {
    for (;;) {
        if (numbers->count == NUMBERS_MAX)
            return parser_error(parser, parser->token.offset,
                                "this list is past the limit of %d numbers", NUMBERS_MAX);
        size_t offset = parser->token.offset;
        if (!number_parse(parser, &numbers->at[numbers->count++]))
            return false;
        if (!token_is(&parser->token, ","))
            return true;
        const char *text = parser->lexer.source->text;
        size_t comma = parser_advance(parser).offset;
        if (isdigit((unsigned char)text[comma - 1]) && isdigit((unsigned char)text[comma + 1]) &&
            !memchr(text + offset, '.', comma - offset) &&
            text[comma + 1 + strspn(text + comma + 1, "0123456789")] != '.' &&
            numbers->tight_commas++ == 0)
            numbers->tight_offset = comma;
    }
}

bool numbers_check(Parser *parser, const Numbers *numbers, const Token *owner, unsigned counts,
                   const char *takes) {
    int count = numbers->count, meant = count;
    while (meant >= count - numbers->tight_commas && !(meant < 32 && counts >> meant & 1))
        meant--;
    if (meant == count)
        return true;
    if (meant < count - numbers->tight_commas)
        return parser_error(parser, owner->offset, "%s takes %s, not %d", owner->text, takes,
                            count);
    return parser_error(parser, numbers->tight_offset, "%s takes %s, not %d" DECIMAL_COMMA_HINT,
                        owner->text, takes, count);
}

bool arguments_parse(Parser *parser, Numbers *numbers, const Token *owner, unsigned counts,
                     const char *takes) {
    Token opener = parser->token;
    return parser_expect(parser, "(") &&
           (token_is(&parser->token, ")") || numbers_parse(parser, numbers)) &&
           parser_close(parser, &opener, ")") &&
           numbers_check(parser, numbers, owner, counts, takes);
}

bool number_parse_alone(Parser *parser, const Token *owner, double *number) {
    Numbers numbers = {0};
    if (!numbers_parse(parser, &numbers) ||
        !numbers_check(parser, &numbers, owner, COUNT_BIT(1), "1 number"))
        return false;
    *number = numbers.at[0];
    return true;
}
