#include "edit/outline.h"

#include "model/reading/numbers.h"

#include <string.h>

typedef ARRAY(Token) TokenList;

/* A list after `with` goes on after a comma, and may begin on the next line. So may a brace. */
static bool statement_continues(const TokenList *tokens, Lexer ahead, int braces) {
    Token next = lexer_next(&ahead);
    return next.kind != TOKEN_END &&
           (braces > 0 || token_is(&next, "with") || token_is(&next, "{") ||
            token_is(&tokens->items[tokens->count - 1], ","));
}

/* Returns where its last line ends. The words of an L-system are not made of tokens, so there a
 * statement ends with its line whatever brackets seem to be open. */
static size_t statement_scan(TextOutline *outline, size_t at, bool one_line, TokenList *tokens) {
    const char *text = outline->source.text;
    size_t line_end = at + strcspn(text + at, "\n");
    Lexer lexer = {&outline->source, &outline->arena, at};
    for (int braces = 0;;) {
        Token token = lexer_next(&lexer);
        one_line |= !tokens->count && token_is(&token, "lsystem");
        if (one_line && token.offset >= line_end)
            return line_end;
        if (token.kind == TOKEN_END ||
            (token.kind == TOKEN_NEWLINE &&
             (!tokens->count || !statement_continues(tokens, lexer, braces))))
            return token.offset;
        braces += token_is(&token, "{") - token_is(&token, "}");
        ARRAY_PUSH(*tokens, token);
    }
}

void outline_parse(TextOutline *outline, const char *text) {
    *outline = (TextOutline){0};
    size_t length = strlen(text);
    outline->source = (Source){"", text = arena_text(&outline->arena, text, length), length};
    ARRAY_RESERVE(outline->statements, 1);
    TokenList tokens = {0};
    int lsystem_braces = 0;
    bool radians = false;
    for (size_t at = 0, end; at < length; at = end) {
        tokens.count = 0;
        end = statement_scan(outline, at, lsystem_braces > 0, &tokens);
        end += end < length;
        if (!tokens.count)
            continue;
        const Token *kept =
            arena_copy(&outline->arena, tokens.items, (size_t)tokens.count, sizeof(Token));
        OutlineStatement statement = {
            {kept, kept + tokens.count}, {at, end}, lsystem_braces > 0, radians};
        ARRAY_PUSH(outline->statements, statement);
        radians = statement_is(&statement, "angles")
                      ? strcmp(statement_name(&statement), "radians") == 0
                      : radians;
        for (size_t i = at; (statement.in_lsystem || statement_is(&statement, "lsystem")) &&
                            i < end && text[i] != '#';
             i++)
            lsystem_braces += (text[i] == '{') - (text[i] == '}');
    }
    ARRAY_FREE(tokens);
}

void outline_free(TextOutline *outline) {
    arena_free(&outline->arena);
    ARRAY_FREE(outline->statements);
}

const char *statement_name(const OutlineStatement *statement) {
    return tokens_count(statement->tokens) > 1 ? statement->tokens.first[1].text : "";
}

const OutlineStatement *outline_find(const TextOutline *outline, const char *keyword,
                                     const char *name) {
    const OutlineStatement *found = NULL;
    FOR_EACH_STATEMENT (statement, outline)
        if (statement_is(statement, keyword) &&
            (!name || strcmp(statement_name(statement), name) == 0))
            found = statement;
    return found;
}

bool outline_has_name(const TextOutline *outline, const char *name) {
    FOR_EACH_STATEMENT (statement, outline)
        for (const Token *token = statement->tokens.first; token < statement->tokens.end; token++)
            if (token_is(token, name))
                return true;
    return false;
}

void outline_add_line(const TextOutline *outline, const OutlineStatement *after, const char *line,
                      Splices *splices) {
    size_t at = after ? after->lines.end : outline->source.length;
    splices_insert(splices, at, "%s%s\n",
                   at > 0 && outline->source.text[at - 1] != '\n' ? "\n" : "", line);
}

static bool token_is_among(const Token *token, const char *words) {
    size_t length = strlen(token->text);
    for (const char *at = words; (token->kind == TOKEN_NAME || token->kind == TOKEN_SYMBOL) &&
                                 (at = strstr(at, token->text));
         at++)
        if ((at == words || at[-1] == ' ') && (at[length] == ' ' || !at[length]))
            return true;
    return false;
}

const Token *tokens_find(Tokens tokens, const char *wanted) {
    for (int depth = 0; tokens.first < tokens.end; tokens.first++) {
        depth -= token_is(tokens.first, ")") || token_is(tokens.first, "]");
        if (depth <= 0 && token_is_among(tokens.first, wanted))
            break;
        depth += token_is(tokens.first, "(") || token_is(tokens.first, "[");
    }
    return tokens.first;
}

double outline_evaluate(const TextOutline *outline, const OutlineStatement *statement,
                        Tokens tokens, const Model *model) {
    if (tokens_count(tokens) < 1)
        return NAN;
    if (tokens_count(tokens) == 1 && tokens.first->kind == TOKEN_NUMBER)
        return tokens.first->number;
    Arena arena = {0};
    Error ignored;
    TextSpan span = tokens_span(tokens);
    Source source = {"", arena_text(&arena, outline->source.text + span.start, span_length(span)),
                     span_length(span)};
    Parser parser;
    parser_open(&parser, &source, &arena, &ignored);
    parser.radians = statement->radians;
    for (int i = 0; i < model->parameter_count; i++) {
        names_add(&parser.lets, model->parameters[i].name);
        ARRAY_PUSH(parser.let_values, model->parameters[i].value);
    }
    double value;
    bool valid = number_parse(&parser, &value) && parser.token.kind == TOKEN_END;
    parser_free(&parser);
    arena_free(&arena);
    return valid ? value : NAN;
}
