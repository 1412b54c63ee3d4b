/* Cuts a .frond text into tokens, one at a time. A Lexer is a plain value: copy it to look ahead,
 * and move its offset to pass over text that is read some other way. */
#pragma once

#include "base/source.h"

enum { NAME_MAX_BYTES = 255 };

typedef enum {
    TOKEN_END,
    TOKEN_NEWLINE,
    TOKEN_NAME,
    TOKEN_NUMBER,
    TOKEN_STRING,
    TOKEN_SYMBOL,
    TOKEN_BAD
} TokenKind;

typedef struct {
    TokenKind kind;
    size_t offset, length;
    /* A name or a number as written, a string's value, a symbol's usual spelling ("->" for "::="),
     * or what is wrong with a bad token. Never NULL. */
    const char *text;
    double number;
    bool in_degrees; /* the number ends in a degree sign */
} Token;

typedef struct {
    const Source *source;
    Arena *arena; /* for the tokens' text */
    size_t offset;
    int brackets; /* how many ( and [ are open; line ends inside them are skipped */
} Lexer;

Token lexer_next(Lexer *lexer);

/* Whether the token is this symbol or this name. */
bool token_is(const Token *token, const char *text);

/* Reads an unsigned decimal number such as 12, .5 or 1e-3, and returns its length: 0 for none. */
size_t number_scan(const char *text, double *number);
/* The length of the degree sign that the text begins with, or 0. */
size_t degree_sign_length(const char *text);
/* Whether the rest of the line is a comment in either of C's forms. */
bool remark_begins(const char *text);
