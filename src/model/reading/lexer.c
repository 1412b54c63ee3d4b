#include "model/reading/lexer.h"

#include "model/settings.h"

#include <ctype.h>
#include <string.h>

#define DIGITS "0123456789"

/* As written, and as the parser knows it. A spelling comes before those that begin it. */
static const char *const symbols[][2] = {
    {"~", "~"},    {"==", "=="},  {"!=", "!="}, {"<=", "<="}, {">=", ">="}, {"<", "<"}, {">", ">"},
    {"-->", "->"}, {"::=", "->"}, {"->", "->"}, {"∪", "|"},   {"∩", "&"},   {"(", "("}, {")", ")"},
    {"[", "["},    {"]", "]"},    {"{", "{"},   {"}", "}"},   {",", ","},   {";", ";"}, {":", ":"},
    {"=", "="},    {"+", "+"},    {"-", "-"},   {"*", "*"},   {"/", "/"},   {"^", "^"}, {"|", "|"},
    {"&", "&"},    {"?", "?"},    {".", "."},
};

static int symbol_at(const char *text) {
    for (int i = 0; i < COUNT_OF(symbols); i++)
        if (*text == *symbols[i][0] && strncmp(text, symbols[i][0], strlen(symbols[i][0])) == 0)
            return i;
    return -1;
}

static bool letter_at(const char *text) {
    unsigned char c = (unsigned char)*text;
    return c < 0x80 ? isalpha(c) || c == '_' : symbol_at(text) < 0;
}

size_t number_scan(const char *text, double *number) {
    size_t whole = strspn(text, DIGITS);
    if (!whole && !(text[0] == '.' && isdigit((unsigned char)text[1])))
        return 0;
    if (whole == 1 && tolower((unsigned char)text[1]) == 'x') { /* strtod would read hexadecimal */
        *number = text[0] - '0';
        return 1;
    }
    char *end;
    *number = strtod(text, &end);
    return (size_t)(end - text);
}

/* Text that is copied from a PDF has one of the other small rings. */
size_t degree_sign_length(const char *text) {
    static const char *const signs[] = {"°", "º", "˚", "◦", "∘"};
    for (int i = 0; i < COUNT_OF(signs); i++)
        if (strncmp(text, signs[i], strlen(signs[i])) == 0)
            return strlen(signs[i]);
    return 0;
}

static void string_scan(Lexer *lexer, const char *text, Token *token) {
    Text value = {0};
    size_t i = 1;
    for (; text[i] && text[i] != '"' && text[i] != '\n'; i++) {
        i += text[i] == '\\' && (text[i + 1] == '"' || text[i + 1] == '\\');
        text_add(&value, text + i, 1);
    }
    bool closed = text[i] == '"';
    token->kind = closed ? TOKEN_STRING : TOKEN_BAD;
    token->length = i + closed;
    token->text = closed ? arena_text(lexer->arena, text_string(&value), value.length)
                         : "this string has no closing quote";
    text_free(&value);
}

bool remark_begins(const char *text) {
    if (text[0] != '/' || text[1] != '*')
        return text[0] == '/' && text[1] == '/';
    size_t length = strcspn(text + 2, "*\n") + 2;
    return strncmp(text + length, "*/", 2) == 0 &&
           strchr("\n", text[length + 2 + strspn(text + length + 2, " \t")]);
}

static void blanks_skip(Lexer *lexer) {
    for (const char *text = lexer->source->text;; lexer->offset++) {
        if (text[lexer->offset] == '#' || remark_begins(text + lexer->offset))
            lexer->offset += strcspn(text + lexer->offset, "\n");
        char c = text[lexer->offset];
        if (!isspace((unsigned char)c) || (c == '\n' && !lexer->brackets))
            return;
    }
}

/* A setting's name may have a hyphen. It is one token only where it begins a statement, since it
 * could elsewhere be a difference. Returns its length, or 0. */
static size_t hyphenated_scan(const Lexer *lexer, const char *text) {
    const char *start = text;
    while (start > lexer->source->text && (start[-1] == ' ' || start[-1] == '\t'))
        start--;
    if (lexer->brackets || (start > lexer->source->text && start[-1] != '\n'))
        return 0;
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const char *spelling = setting_table[id].spelling;
        if (spelling && strncmp(text, spelling, strlen(spelling)) == 0)
            return strlen(spelling);
    }
    return 0;
}

Token lexer_next(Lexer *lexer) {
    blanks_skip(lexer);
    const char *text = lexer->source->text + lexer->offset;
    Token token = {.kind = TOKEN_END, .offset = lexer->offset, .text = ""};
    if (!*text)
        return token;
    token.length = number_scan(text, &token.number);
    if (token.length) {
        token.kind = TOKEN_NUMBER;
        token.in_degrees = degree_sign_length(text + token.length) > 0;
        token.length += degree_sign_length(text + token.length);
    } else if (letter_at(text)) {
        token.kind = TOKEN_NAME;
        token.length = hyphenated_scan(lexer, text);
        while (letter_at(text + token.length) || isdigit((unsigned char)text[token.length]) ||
               text[token.length] == '\'')
            token.length++;
    } else if (*text == '"') {
        string_scan(lexer, text, &token);
    } else if (*text == '\n') {
        token.kind = TOKEN_NEWLINE;
        token.length = 1;
    } else {
        int symbol = symbol_at(text);
        token.kind = symbol < 0 ? TOKEN_BAD : TOKEN_SYMBOL;
        token.length = symbol < 0 ? 1 : strlen(symbols[symbol][0]);
        token.text = symbol < 0 ? "this character has no meaning here" : symbols[symbol][1];
        lexer->brackets += *text == '(' || *text == '[';
        lexer->brackets -= (*text == ')' || *text == ']') && lexer->brackets > 0;
    }
    if (token.kind == TOKEN_NAME && token.length > NAME_MAX_BYTES) {
        token.kind = TOKEN_BAD;
        token.text = "this name is past the limit of 255 bytes";
    } else if (token.kind == TOKEN_NAME || token.kind == TOKEN_NUMBER) {
        token.text = arena_text(lexer->arena, text, token.length);
    }
    lexer->offset += token.length;
    return token;
}

bool token_is(const Token *token, const char *text) {
    return (token->kind == TOKEN_SYMBOL || token->kind == TOKEN_NAME) &&
           strcmp(token->text, text) == 0;
}
