/* Reading arithmetic expressions into the parser's arena. A name is one of the `variables` (which
 * may be NULL), else a `let`, whose value is built in, else pi. */
#pragma once

#include "model/formulas/function.h"
#include "model/reading/parser.h"

/* One number, which may not be random. */
bool formula_parse(Parser *parser, const Names *variables, Formula *formula);

/* Likewise, with comparisons joined by `and`, `or` and `not`. */
bool condition_parse(Parser *parser, const Names *variables, Formula *formula);

/* An expression, a call that gives several numbers, or a list of both in parentheses. With `listed`
 * it must be the last. Sets `count` to how many numbers it gives. */
bool tuple_parse(Parser *parser, const Names *variables, bool listed, Formula *formula, int *count);

/* Whether an expression without variables can begin at the current token. */
bool formula_begins(const Parser *parser);

bool function_is_built_in(const char *name);
