#include "model/reading/parser.h"

#include "base/color.h"
#include "base/color_names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

void parser_open(Parser *parser, const Source *source, Arena *arena, Error *error) {
    *parser = (Parser){.lexer = {.source = source, .arena = arena}, .error = error};
    parser_advance(parser);
}

void parser_free(Parser *parser) {
    names_free(&parser->lets);
    ARRAY_FREE(parser->let_values);
    functions_free(&parser->functions);
}

const Function *functions_find(const Functions *functions, const char *name) {
    int index = names_find(&functions->names, name);
    return index < 0 ? NULL : functions->list.items[index];
}

void functions_add(Functions *functions, const Function *function) {
    names_add(&functions->names, function->name);
    ARRAY_PUSH(functions->list, function);
}

void functions_free(Functions *functions) {
    names_free(&functions->names);
    ARRAY_FREE(functions->list);
}

Token parser_advance(Parser *parser) {
    Token passed = parser->token;
    parser->previous_end = passed.offset + passed.length;
    parser->token = lexer_next(&parser->lexer);
    if (++parser->token_count > PARSER_MAX_TOKENS) {
        parser->token.kind = TOKEN_BAD;
        parser->token.text = "the model is past the limit of 2097152 names, numbers and symbols";
    }
    return passed;
}

Token parser_peek(const Parser *parser) {
    Lexer ahead = parser->lexer;
    return lexer_next(&ahead);
}

bool parser_at_line_end(const Parser *parser) {
    return parser->token.kind == TOKEN_NEWLINE || parser->token.kind == TOKEN_END;
}

bool parser_at(Parser *parser, const char *text) {
    if (token_is(&parser->token, text))
        return true;
    if (parser->token.kind != TOKEN_NAME || !isalpha((unsigned char)*text))
        return false;
    TriedKeywords *tried = &parser->tried;
    if (!tried->count || tried->token.offset != parser->token.offset)
        *tried = (TriedKeywords){parser->token};
    if (tried->count < COUNT_OF(tried->keywords))
        tried->keywords[tried->count++] = text;
    return false;
}

bool parser_accept(Parser *parser, const char *text) {
    if (!parser_at(parser, text))
        return false;
    parser_advance(parser);
    return true;
}

bool parser_expect(Parser *parser, const char *text) {
    if (parser_accept(parser, text))
        return true;
    char quoted[32];
    snprintf(quoted, sizeof quoted, "'%s'", text);
    return parser_expected(parser, quoted);
}

bool parser_take(Parser *parser, TokenKind kind, const char *what, Token *token) {
    if (parser->token.kind != kind)
        return parser_expected(parser, what);
    *token = parser_advance(parser);
    return true;
}

const char *parser_comma_hint(const Parser *parser, size_t offset) {
    return text_comma_hint(parser->lexer.source->text + offset, parser->previous_end - offset);
}

/* A misspelt keyword may have passed as a name, and so be the token before this one. */
static const char *parser_hint(const Parser *parser, Suggestion *suggestion) {
    const TriedKeywords *tried = &parser->tried;
    const Token *token = &parser->token;
    if (token_is(token, ",") && token->offset > 0)
        return text_comma_hint(parser->lexer.source->text + token->offset - 1, 3);
    if (tried->token.offset != token->offset &&
        tried->token.offset + tried->token.length != parser->previous_end)
        return "";
    *suggestion = (Suggestion){tried->token.text};
    for (int i = 0; i < tried->count; i++)
        suggestion_offer(suggestion, tried->keywords[i]);
    return suggestion_hint(suggestion);
}

void parser_format_expected(Parser *parser, const char *what) {
    const Token *token = &parser->token;
    const Source *source = parser->lexer.source;
    Suggestion suggestion;
    const char *hint = parser_hint(parser, &suggestion);
    if (token->kind == TOKEN_BAD) {
        source_format_error(source, token->offset, parser->error, "%s", token->text);
    } else if (parser_at_line_end(parser)) {
        const char *rest = source->text + parser->previous_end;
        rest += strspn(rest, " \t");
        bool bare_color = rest[0] == '#' && strspn(rest + 1, "0123456789abcdefABCDEF") >= 3;
        source_format_error(source, parser->previous_end, parser->error,
                            "expected %s, found the end of the %s%s", what,
                            strchr(rest, '\n') || !parser->lexer.brackets ? "line" : "file",
                            bare_color ? "; outside quotes, # starts a comment" : "");
    } else if (token->kind == TOKEN_STRING) {
        source_format_error(source, token->offset, parser->error, "expected %s, found a string%s",
                            what, hint);
    } else {
        source_format_error(source, token->offset, parser->error, "expected %s, found '%.*s'%s",
                            what, (int)token->length, source->text + token->offset, hint);
    }
}

/* Whether the bracket that is open here has a partner anywhere in the rest of the text. */
static bool closer_follows(const Parser *parser, const Token *opener, const char *closer) {
    Lexer ahead = parser->lexer;
    Token token = parser->token;
    for (int open = 1, i = 0; token.kind != TOKEN_END; token = lexer_next(&ahead)) {
        open += token_is(&token, opener->text) - token_is(&token, closer);
        if (open == 0 || ++i > PARSER_MAX_TOKENS)
            return true;
    }
    return false;
}

bool parser_close(Parser *parser, const Token *opener, const char *closer) {
    if (parser_accept(parser, closer))
        return true;
    if (parser->token.kind != TOKEN_BAD && !closer_follows(parser, opener, closer))
        return parser_error(parser, opener->offset, "this '%s' is never closed", opener->text);
    return parser_expect(parser, closer);
}

bool parser_descend(Parser *parser) {
    if (++parser->nesting > PARSER_MAX_NESTING)
        return parser_error(parser, parser->token.offset, "nesting is past the limit of %d levels",
                            PARSER_MAX_NESTING);
    return true;
}

void parser_ascend(Parser *parser) {
    parser->nesting--;
}

bool parser_color(Parser *parser, Vec3 *color) {
    Token token = parser->token;
    bool valid = color_parse(token.text, strlen(token.text), color);
    Suggestion suggestion = {token.text};
    if (!valid)
        color_names_offer(&suggestion);
    if (token.kind != TOKEN_STRING && !(token.kind == TOKEN_NAME && (valid || suggestion.best)))
        return parser_expected(parser, "a colour such as \"#7c4\"");
    if (!valid)
        return parser_error(parser, token.offset,
                            "a colour is \"#rgb\", \"#rrggbb\" or a name of CSS, not \"%s\"%s",
                            token.text, suggestion_hint(&suggestion));
    parser_advance(parser);
    return true;
}
