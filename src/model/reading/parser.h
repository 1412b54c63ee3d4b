/* What every part of the .frond grammar shares: the current token, the `let` names, and errors. */
#pragma once

#include "base/vector.h"
#include "model/formulas/function.h"
#include "model/reading/lexer.h"
#include "model/reading/names.h"

enum {
    PARSER_MAX_NESTING = 200,
    PARSER_MAX_TOKENS = 1 << 21,
    PARSER_MAX_CALLED_LENGTH = 1 << 24,
};

/* Functions or variations, by name. Zero is none. */
typedef struct {
    Names names;
    ARRAY(const Function *) list;
} Functions;

/* NULL for an unknown name. */
const Function *functions_find(const Functions *functions, const char *name);
/* Its name must be new. */
void functions_add(Functions *functions, const Function *function);
void functions_free(Functions *functions);

/* The keywords that were tried against a name and did not match. It may be a misspelling of one of
 * them. */
typedef struct {
    Token token;
    const char *keywords[8];
    int count;
} TriedKeywords;

typedef struct {
    Lexer lexer; /* stands just after the token */
    Token token;
    size_t previous_end; /* where the token before this one ended */
    int nesting, token_count;
    TriedKeywords tried;
    Names lets;
    ARRAY(double) let_values;
    Functions functions;
    struct Library *library; /* NULL unless the text is the library's, whose functions it sees */
    double called_length;    /* the sum of the lengths of the functions of all calls so far */
    bool radians;            /* of trigonometric functions, from here on */
    bool used_degrees;       /* one of them has been read with degrees */
    Error *error;
} Parser;

/* Tokens and trees are put in the arena. */
void parser_open(Parser *parser, const Source *source, Arena *arena, Error *error);
void parser_free(Parser *parser);

#define parser_error(parser, offset, ...)                                                          \
    source_error((parser)->lexer.source, offset, (parser)->error, __VA_ARGS__)

/* Moves on, and returns the token that was current. */
Token parser_advance(Parser *parser);
/* The token after the current one. */
Token parser_peek(const Parser *parser);
bool parser_at_line_end(const Parser *parser);

/* Whether this symbol or keyword is next. The text must outlive the parser. */
bool parser_at(Parser *parser, const char *text);
/* Passes over this symbol or name if it is next. */
bool parser_accept(Parser *parser, const char *text);
bool parser_expect(Parser *parser, const char *text);
/* Takes a token of this kind, or fails with "expected `what`". */
bool parser_take(Parser *parser, TokenKind kind, const char *what, Token *token);

/* Fails with "expected `what`, found ..." at the current token. */
void parser_format_expected(Parser *parser, const char *what);
#define parser_expected(parser, what) (parser_format_expected(parser, what), error_failed())

/* The text_comma_hint of what has been passed since the offset. */
const char *parser_comma_hint(const Parser *parser, size_t offset);

/* Expects `closer`. If the rest of the text has none to spare, blames the opening bracket. */
bool parser_close(Parser *parser, const Token *opener, const char *closer);

/* Bracket every recursive rule with these, so that no input can exhaust the stack. */
bool parser_descend(Parser *parser);
void parser_ascend(Parser *parser);

/* Reads a colour in quotes, or a bare name of one. */
bool parser_color(Parser *parser, Vec3 *color);
