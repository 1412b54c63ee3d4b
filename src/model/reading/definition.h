/* Reading what follows the name of a function, a variation or a formula map:
 * `(x, y) = (..., ...) with r = hypot(x, y), u ~ uniform(0, 1)`. All goes into the parser's arena.
 */
#pragma once

#include "model/reading/expression.h"

/* Reads a whole function or variation. */
bool definition_read(Parser *parser, bool variation, Function *function);

/* A formula map's attributes may stand among its parts, so it is read in steps. Zero is a new one,
 * apart from `function`. */
typedef struct {
    Function *function;
    Names variables;
    ARRAY(Local) locals;
    int defined_count, draw_count; /* of variables so far */
    size_t offset;
} Definition;

/* Reads from the parenthesis after the map's name to the end of its formulas. */
bool definition_begin_map(Parser *parser, Definition *definition);
/* Passes over `with`, on this line or at the start of the next, if it is there. */
bool definition_accept_with(Parser *parser);
/* Reads what follows `with`. */
bool definition_read_locals(Parser *parser, Definition *definition);
/* Completes the function if `read` is true, and frees the rest. */
bool definition_finish(Parser *parser, Definition *definition, bool read);
