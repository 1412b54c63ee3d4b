#include "model/reading/statements.h"

#include <string.h>

enum { ANY_KIND = -1 };

static const struct {
    const char *keyword;
    bool (*read)(Reading *);
    bool once;
    int kind; /* the ModelKind that it belongs to, or ANY_KIND */
} statements[] = {
    {"title", title_read, true, ANY_KIND},
    {"caption", caption_read, true, ANY_KIND},
    {"let", let_read, false, ANY_KIND},
    {"camera", camera_read, false, ANY_KIND},
    {"key", key_read, false, ANY_KIND},
    {"map", map_read, false, MODEL_IFS},
    {"language", language_read, true, MODEL_IFS},
    {"automaton", automaton_read, true, MODEL_IFS},
    {"set", set_read, false, MODEL_IFS},
    {"matrix", matrix_read, false, MODEL_IFS},
    {"show", show_read, true, MODEL_IFS},
    {"start", start_read, true, MODEL_IFS},
    {"julia", julia_read, true, MODEL_COMPLEX},
    {"mandelbrot", mandelbrot_read, true, MODEL_COMPLEX},
    {"lsystem", lsystem_read, true, MODEL_LSYSTEM},
};

static int statement_find(const char *word) {
    for (int i = 0; i < COUNT_OF(statements); i++)
        if (strcmp(statements[i].keyword, word) == 0)
            return i;
    return -1;
}

bool statement_exists(const char *word, size_t length) {
    char name[32] = {0};
    if (length >= sizeof name)
        return false;
    memcpy(name, word, length);
    SettingId id = setting_find(name);
    return statement_find(name) >= 0 ||
           (id != SETTING_COUNT && setting_scope(id) == SCOPE_STATEMENT);
}

static bool other_statement_read(Reading *reading) {
    Parser *parser = &reading->parser;
    const Token *keyword = &reading->keyword;
    SettingId id = setting_find(keyword->text);
    if (id != SETTING_COUNT && setting_scope(id) == SCOPE_STATEMENT)
        return setting_read(reading, id);
    if (id != SETTING_COUNT && setting_scope(id) == SCOPE_CAMERA)
        return parser_error(parser, keyword->offset, "%s belongs after 'camera'", keyword->text);
    if (id != SETTING_COUNT)
        return parser_error(parser, keyword->offset,
                            "a model cannot set %s; use --%s on the command line", keyword->text,
                            keyword->text);
    if (token_is(&parser->token, "="))
        return parser_error(parser, keyword->offset,
                            "a definition begins with 'map', 'set' or 'let'");
    Suggestion suggestion = {.word = keyword->text};
    for (int i = 0; i < COUNT_OF(statements); i++)
        suggestion_offer(&suggestion, statements[i].keyword);
    for (id = 0; id < SETTING_COUNT; id++)
        if (setting_scope(id) == SCOPE_STATEMENT)
            suggestion_offer(&suggestion, setting_name(id));
    return parser_error(parser, keyword->offset, "unknown statement '%s'%s", keyword->text,
                        suggestion_hint(&suggestion));
}

static bool kind_choose(Reading *reading, int kind) {
    if (kind == ANY_KIND)
        return true;
    /* Affine statements add up; one of any other kind is the whole model. */
    if (reading->kind_keyword && (kind != MODEL_IFS || reading->model->kind != MODEL_IFS))
        return parser_error(&reading->parser, reading->keyword.offset,
                            "a model cannot have both '%s' and '%s'", reading->kind_keyword,
                            reading->keyword.text);
    if (!reading->kind_keyword)
        reading->kind_keyword = reading->keyword.text;
    reading->model->kind = (ModelKind)kind;
    return true;
}

static bool lines_read(Reading *reading) {
    Parser *parser = &reading->parser;
    bool seen[COUNT_OF(statements)] = {false};
    for (; parser->token.kind != TOKEN_END; parser_advance(parser)) {
        if (parser->token.kind == TOKEN_NEWLINE)
            continue;
        if (!parser_take(parser, TOKEN_NAME, "a statement", &reading->keyword))
            return false;
        int index = statement_find(reading->keyword.text);
        if (index >= 0) {
            if (seen[index])
                return parser_error(parser, reading->keyword.offset, "a model has only one '%s'",
                                    reading->keyword.text);
            seen[index] = statements[index].once;
            if (!kind_choose(reading, statements[index].kind))
                return false;
        }
        if (!(index >= 0 ? statements[index].read(reading) : other_statement_read(reading)))
            return false;
        if (!parser_at_line_end(parser))
            return parser_expected(parser, "the end of the line");
    }
    return true;
}

bool statements_read(Model *model, const ModelRequest *request, Draft *draft, Arena *scratch,
                     Error *error) {
    Reading reading = {.model = model, .request = request, .draft = draft};
    parser_open(&reading.parser, &model->source, scratch, error);
    bool read = lines_read(&reading) && lets_finish(&reading) &&
                (model->kind != MODEL_IFS || language_finish(&reading));
    parser_free(&reading.parser);
    return read;
}

bool definition_name(Reading *reading, Token *name) {
    Parser *parser = &reading->parser;
    if (!parser_take(parser, TOKEN_NAME, "a name", name))
        return false;
    if (token_is(name, "weight") || token_is(name, "color"))
        return parser_error(parser, name->offset, "'%s' is a keyword; choose another name",
                            name->text);
    bool is_map = names_find(&reading->draft->map_names, name->text) >= 0;
    if (is_map || names_find(&reading->draft->set_names, name->text) >= 0)
        return parser_error(parser, name->offset, "there is already a %s named '%s'",
                            is_map ? "map" : "set", name->text);
    if (names_find(&reading->draft->matrix_names, name->text) >= 0)
        return parser_error(parser, name->offset, "there is already a matrix named '%s'",
                            name->text);
    return true;
}

bool definition_begin(Reading *reading, Token *name) {
    return definition_name(reading, name) && parser_expect(&reading->parser, "=");
}
