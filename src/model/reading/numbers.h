/* Reading numbers, which may be written as expressions, and lists of them. */
#pragma once

#include "model/reading/expression.h"

/* Reads an expression without variables, whose value must be finite. */
bool number_parse(Parser *parser, double *number);

enum { NUMBERS_MAX = 768 };

typedef struct {
    double at[NUMBERS_MAX];
    int count;
    int tight_commas;    /* commas with a digit on each side: perhaps decimal commas */
    size_t tight_offset; /* of the first */
} Numbers;

#define COUNT_BIT(count) (1u << (count))

/* Appends one or more numbers with commas between them. */
bool numbers_parse(Parser *parser, Numbers *numbers);

/* Fails at `owner`, saying what it `takes`, unless `counts` has the COUNT_BIT of the list. */
bool numbers_check(Parser *parser, const Numbers *numbers, const Token *owner, unsigned counts,
                   const char *takes);

/* Reads a list in parentheses, and checks it likewise. */
bool arguments_parse(Parser *parser, Numbers *numbers, const Token *owner, unsigned counts,
                     const char *takes);

/* Reads the one number that follows `owner`. */
bool number_parse_alone(Parser *parser, const Token *owner, double *number);
