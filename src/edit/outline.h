/* A .frond text as statements of tokens, so that an edit can find the few bytes that it changes.
 * Any text has an outline, however broken it is. */
#pragma once

#include "edit/splices.h"
#include "model/model.h"
#include "model/reading/lexer.h"

/* A run of tokens, which may be empty. */
typedef struct {
    const Token *first, *end;
} Tokens;

/* An `automaton` block is one statement, with tokens for its line ends. Each line of an `lsystem`
 * block is one. */
typedef struct {
    Tokens tokens;  /* at least one */
    TextSpan lines; /* with the last one's end */
    bool in_lsystem, radians;
} OutlineStatement;

typedef struct {
    Source source;
    Arena arena;
    ARRAY(OutlineStatement) statements;
} TextOutline;

#define FOR_EACH_STATEMENT(statement, outline)                                                     \
    for (const OutlineStatement *statement = (outline)->statements.items; /* NOLINT */             \
         (statement) < (outline)->statements.items + (outline)->statements.count; (statement)++)

/* The text is copied. */
void outline_parse(TextOutline *outline, const char *text);
void outline_free(TextOutline *outline);

/* The last statement with this keyword, and unless `name` is NULL, this name after it; or NULL. */
const OutlineStatement *outline_find(const TextOutline *outline, const char *keyword,
                                     const char *name);
/* Whether any token is this name. */
bool outline_has_name(const TextOutline *outline, const char *name);
/* Adds a line after a statement, or for NULL at the end. */
void outline_add_line(const TextOutline *outline, const OutlineStatement *after, const char *line,
                      Splices *splices);

static inline bool statement_is(const OutlineStatement *statement, const char *keyword) {
    return token_is(statement->tokens.first, keyword);
}

/* Its second token's text, or "". */
const char *statement_name(const OutlineStatement *statement);

static inline int tokens_count(Tokens tokens) {
    return (int)(tokens.end - tokens.first);
}

static inline size_t token_end(const Token *token) {
    return token->offset + token->length;
}

/* There must be at least one. */
static inline TextSpan tokens_span(Tokens tokens) {
    return (TextSpan){tokens.first->offset, token_end(tokens.end - 1)};
}

/* The first of these names or symbols, which stand between blanks, outside all brackets; or the
 * end.
 */
const Token *tokens_find(Tokens tokens, const char *wanted);

/* An expression's value with the model's lets. NAN if it has none, or calls the model's functions.
 */
double outline_evaluate(const TextOutline *outline, const OutlineStatement *statement,
                        Tokens tokens, const Model *model);
