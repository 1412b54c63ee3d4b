/* The statements that any kind of model may have: its title and caption, `let` values and settings.
 */
#include "model/reading/statements.h"

#include "model/reading/numbers.h"

#include <string.h>

enum { MAX_LETS = 4096 };

/* Joins one or more strings with spaces. */
static bool strings_read(Parser *parser, Text *value) {
    if (parser->token.kind != TOKEN_STRING)
        return parser_expected(parser, "a string in quotes");
    for (int i = 0; parser->token.kind == TOKEN_STRING; i++)
        text_printf(value, "%s%s", i ? " " : "", parser_advance(parser).text);
    return true;
}

static bool string_field_read(Reading *reading, const char **field) {
    Text value = {0};
    bool read = strings_read(&reading->parser, &value);
    *field = arena_text(&reading->model->arena, text_string(&value), value.length);
    text_free(&value);
    return read;
}

bool title_read(Reading *reading) {
    return string_field_read(reading, &reading->model->title);
}

bool caption_read(Reading *reading) {
    return string_field_read(reading, &reading->model->caption);
}

bool let_range_read(Parser *parser, Parameter *let) {
    size_t offset = parser->token.offset;
    if (!parser_accept(parser, "from"))
        return true;
    return number_parse(parser, &let->low) && parser_expect(parser, "to") &&
           number_parse(parser, &let->high) &&
           (let->low < let->high ||
            parser_error(parser, offset, "a range goes from a lower number to a higher one"));
}

bool let_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Token name;
    double value;
    if (!parser_take(parser, TOKEN_NAME, "a name", &name))
        return false;
    if (names_find(&parser->lets, name.text) >= 0 || token_is(&name, "pi"))
        return parser_error(parser, name.offset, "'%s' already has a value", name.text);
    if (parser->lets.list.count == MAX_LETS)
        return parser_error(parser, name.offset, "the model is past the limit of %d lets",
                            MAX_LETS);
    if (!parser_expect(parser, "=") || !number_parse_alone(parser, &reading->keyword, &value))
        return false;
    Parameter range = {0};
    if (!let_range_read(parser, &range))
        return false;
    ARRAY_PUSH(reading->ranges, range);
    for (int i = 0; i < reading->request->override_count; i++)
        if (strcmp(reading->request->overrides[i].name, name.text) == 0)
            value = reading->request->overrides[i].value;
    if (!isfinite(value))
        return error_set(parser->error, "cannot set '%s' to %g", name.text, value);
    names_add(&parser->lets, name.text);
    ARRAY_PUSH(parser->let_values, value);
    return true;
}

bool lets_finish(Reading *reading) {
    const Parser *parser = &reading->parser;
    Model *model = reading->model;
    for (int i = 0; i < reading->request->override_count; i++) {
        Suggestion suggestion = {.word = reading->request->overrides[i].name};
        if (names_find(&parser->lets, suggestion.word) >= 0)
            continue;
        names_offer(&parser->lets, &suggestion);
        return error_set(parser->error, "%s has no 'let %s' to set%s", model->source.name,
                         suggestion.word, suggestion_hint(&suggestion));
    }
    model->parameter_count = parser->lets.list.count;
    model->parameters = ARENA_NEW(&model->arena, Parameter, model->parameter_count);
    for (int i = 0; i < model->parameter_count; i++) {
        const char *name = parser->lets.list.items[i];
        model->parameters[i] =
            (Parameter){arena_text(&model->arena, name, strlen(name)), parser->let_values.items[i],
                        reading->ranges.items[i].low, reading->ranges.items[i].high};
    }
    return true;
}

/* Formats a setting's value as the command line would. */
static bool value_read(Parser *parser, bool words, Numbers *numbers, Text *value) {
    if (!words) {
        if (!numbers_parse(parser, numbers))
            return false;
        for (int i = 0; i < numbers->count; i++) {
            text_add(value, ",", i > 0);
            text_add_number(value, numbers->at[i]);
        }
        return true;
    }
    if (parser->token.kind == TOKEN_STRING)
        return strings_read(parser, value);
    if (parser->token.kind != TOKEN_NAME && parser->token.kind != TOKEN_NUMBER)
        return parser_expected(parser, "a word, or a string in quotes");
    text_printf(value, "%s", parser_advance(parser).text);
    return true;
}

bool setting_read(Reading *reading, SettingId id) {
    Parser *parser = &reading->parser;
    size_t offset = parser->token.offset;
    Numbers numbers = {0};
    Text value = {0};
    Error refusal;
    const Token *token = &parser->token;
    bool word = setting_find_word(&setting_table[id], token->text) &&
                (token->kind == TOKEN_STRING || names_find(&parser->lets, token->text) < 0);
    bool read = value_read(parser, word || setting_takes_words(id), &numbers, &value);
    if (read && !settings_set(&reading->model->settings, &reading->model->arena, id,
                              text_string(&value), &refusal))
        read = parser_error(parser, offset, "%s%s", refusal.message,
                            numbers.tight_commas && !strstr(refusal.message, DECIMAL_COMMA_HINT)
                                ? DECIMAL_COMMA_HINT
                                : "");
    text_free(&value);
    return read;
}

bool camera_read(Reading *reading) {
    Parser *parser = &reading->parser;
    do {
        Token name;
        if (!parser_take(parser, TOKEN_NAME, "a camera setting such as 'center' or 'eye'", &name))
            return false;
        SettingId id = setting_find(name.text);
        if (id == SETTING_COUNT || setting_scope(id) != SCOPE_CAMERA) {
            Suggestion suggestion = {.word = name.text};
            for (id = 0; id < SETTING_COUNT; id++)
                if (setting_scope(id) == SCOPE_CAMERA)
                    suggestion_offer(&suggestion, setting_name(id));
            return parser_error(parser, name.offset, "unknown camera setting '%s'%s", name.text,
                                suggestion_hint(&suggestion));
        }
        if (!setting_read(reading, id))
            return false;
    } while (!parser_at_line_end(parser));
    return true;
}
