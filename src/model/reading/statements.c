#include "model/reading/statements.h"

#include <string.h>

static const Statement common_statements[] = {{"title", title_read, .once = true},
                                              {"caption", caption_read, .once = true},
                                              {"let", let_read},
                                              {"camera", camera_read},
                                              {"key", key_read},
                                              {"loop", loop_read},
                                              {"angles", angles_read},
                                              {"function", function_read},
                                              {"material", material_read},
                                              {0}};

static const Statement *table_find(const Statement *table, const char *word) {
    for (; table && table->keyword; table++)
        if (strcmp(table->keyword, word) == 0)
            return table;
    return NULL;
}

/* `*kind` becomes the kind that the statement belongs to, or NULL if any may have it. */
static const Statement *statement_find(const ModelKind *const *kinds, const char *word,
                                       const ModelKind **kind) {
    const Statement *statement = table_find(common_statements, word);
    for (*kind = NULL; !statement && *kinds; kinds++)
        if ((statement = table_find((*kinds)->statements, word)))
            *kind = *kinds;
    return statement;
}

bool statement_exists(const ModelKind *const *kinds, const char *word, size_t length) {
    char name[32] = {0};
    if (length >= sizeof name)
        return false;
    memcpy(name, word, length);
    SettingId id = setting_find(name);
    const ModelKind *kind;
    return statement_find(kinds, name, &kind) ||
           (id != SETTING_COUNT && setting_scope(id) == SCOPE_STATEMENT);
}

static void table_offer(const Statement *table, Suggestion *suggestion) {
    for (; table && table->keyword; table++)
        suggestion_offer(suggestion, table->keyword);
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
    table_offer(common_statements, &suggestion);
    for (const ModelKind *const *kind = reading->kinds; *kind; kind++)
        table_offer((*kind)->statements, &suggestion);
    for (id = 0; id < SETTING_COUNT; id++)
        if (setting_scope(id) == SCOPE_STATEMENT)
            suggestion_offer(&suggestion, setting_name(id));
    return parser_error(parser, keyword->offset, "unknown statement '%s'%s", keyword->text,
                        suggestion_hint(&suggestion));
}

static bool kind_choose(Reading *reading, const ModelKind *kind) {
    if (reading->kind_keyword && (kind != reading->model->kind || kind->one_statement))
        return parser_error(&reading->parser, reading->keyword.offset,
                            "a model cannot have both '%s' and '%s'", reading->kind_keyword,
                            reading->keyword.text);
    if (!reading->kind_keyword)
        reading->kind_keyword = reading->keyword.text;
    reading->model->kind = kind;
    return true;
}

/* `seen` has the keywords so far that may come only once. */
static bool statement_read(Reading *reading, Names *seen) {
    const ModelKind *kind;
    const Statement *statement = statement_find(reading->kinds, reading->keyword.text, &kind);
    if (!statement)
        return other_statement_read(reading);
    if (names_find(seen, statement->keyword) >= 0)
        return parser_error(&reading->parser, reading->keyword.offset, "a model has only one '%s'",
                            statement->keyword);
    if (statement->once)
        names_add(seen, statement->keyword);
    return (!kind || kind_choose(reading, kind)) && statement->read(reading);
}

static bool lines_read(Reading *reading, Names *seen) {
    Parser *parser = &reading->parser;
    for (; parser->token.kind != TOKEN_END; parser_advance(parser)) {
        if (parser->token.kind == TOKEN_NEWLINE)
            continue;
        if (!parser_take(parser, TOKEN_NAME, "a statement", &reading->keyword) ||
            !statement_read(reading, seen))
            return false;
        if (!parser_at_line_end(parser))
            return parser_expected(parser, "the end of the line");
    }
    return true;
}

bool statements_read(const ModelKind *const *kinds, Model *model, const ModelRequest *request,
                     Draft *draft, Arena *scratch, Error *error) {
    Reading reading = {kinds, .model = model, .request = request, .draft = draft,
                       .library = {&model->arena}};
    Names seen = {0};
    model->kind = kinds[0];
    parser_open(&reading.parser, &model->source, scratch, error);
    bool read = lines_read(&reading, &seen) && lets_finish(&reading) &&
                (!model->kind->finish_reading || model->kind->finish_reading(&reading)) &&
                materials_finish(&reading);
    parser_free(&reading.parser);
    ARRAY_FREE(reading.ranges);
    library_free(&reading.library);
    functions_free(&reading.variations);
    names_free(&seen);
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
