/* `key TIME`, then settings and `set NAME = VALUE` in any order: one keyframe of a film. And `loop
 * NAME from VALUE to VALUE`, which keeps a let moving. */
#include "model/reading/numbers.h"
#include "model/reading/statements.h"

#include <string.h>

enum { MAX_KEYS = 10000, MAX_KEY_LETS = 256, MAX_KEY_SECONDS = 1000000 };

static bool let_name_read(Reading *reading, Token *name, KeyLet *let) {
    Parser *parser = &reading->parser;
    if (!parser_take(parser, TOKEN_NAME, "the name of a let", name))
        return false;
    *let = (KeyLet){names_find(&parser->lets, name->text)};
    if (let->parameter >= 0)
        return true;
    Suggestion suggestion = {.word = name->text};
    names_offer(&parser->lets, &suggestion);
    return parser_error(parser, name->offset, "there is no 'let %s' above this %s%s", name->text,
                        reading->keyword.text, suggestion_hint(&suggestion));
}

bool loop_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Model *model = reading->model;
    Token name;
    KeyLet let;
    if (!let_name_read(reading, &name, &let))
        return false;
    for (int i = 0; i < model->loop_count; i++)
        if (model->loops[i].parameter == let.parameter)
            return parser_error(parser, name.offset, "'%s' already has a loop", name.text);
    if (model->loop_count == MAX_KEY_LETS)
        return parser_error(parser, name.offset, "the model is past the limit of %d loops",
                            MAX_KEY_LETS);
    Loop loop = {let.parameter};
    if (!parser_expect(parser, "from") || !number_parse_alone(parser, &name, &loop.from) ||
        !parser_expect(parser, "to") || !number_parse_alone(parser, &name, &loop.to))
        return false;
    if (!model->loops)
        model->loops = ARENA_NEW(&model->arena, Loop, MAX_KEY_LETS);
    model->loops[model->loop_count++] = loop;
    return true;
}

static bool key_let_read(Reading *reading, Key *key) {
    Parser *parser = &reading->parser;
    Token name;
    KeyLet let;
    if (!let_name_read(reading, &name, &let))
        return false;
    for (int i = 0; i < key->let_count; i++)
        if (key->lets[i].parameter == let.parameter)
            return parser_error(parser, name.offset, "this key already sets '%s'", name.text);
    if (key->let_count == MAX_KEY_LETS)
        return parser_error(parser, name.offset, "this key is past the limit of %d lets",
                            MAX_KEY_LETS);
    if (!parser_expect(parser, "=") || !number_parse_alone(parser, &name, &let.value))
        return false;
    key->lets[key->let_count++] = let;
    return true;
}

static bool key_setting_read(Reading *reading, const Token *name, Key *key) {
    Parser *parser = &reading->parser;
    Suggestion suggestion = {.word = name->text};
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        if (setting_table[id].animation == ANIMATION_NONE)
            continue;
        suggestion_offer(&suggestion, setting_name(id));
        if (!token_is(name, setting_name(id)))
            continue;
        /* setting_read fills the model's settings, so the key's stand in for them. */
        Settings *settings = &reading->model->settings, own = *settings;
        *settings = key->settings;
        bool read = setting_read(reading, id);
        key->settings = *settings;
        *settings = own;
        return read;
    }
    if (names_find(&parser->lets, name->text) >= 0)
        return parser_error(parser, name->offset, "a key changes a let with 'set %s = VALUE'",
                            name->text);
    if (setting_find(name->text) != SETTING_COUNT)
        return parser_error(parser, name->offset, "a key cannot change %s", name->text);
    return parser_error(parser, name->offset, "unknown key setting '%s'%s", name->text,
                        suggestion_hint(&suggestion));
}

static bool key_time_read(Reading *reading, double *time) {
    Parser *parser = &reading->parser;
    const Model *model = reading->model;
    size_t offset = parser->token.offset;
    if (model->key_count == MAX_KEYS)
        return parser_error(parser, offset, "the model is past the limit of %d keys", MAX_KEYS);
    if (!number_parse_alone(parser, &reading->keyword, time))
        return false;
    if (*time < 0 || *time > MAX_KEY_SECONDS)
        return parser_error(parser, offset, "a key's time is from 0 to %d seconds, not %g",
                            MAX_KEY_SECONDS, *time);
    if (model->key_count && *time <= model->keys[model->key_count - 1].time)
        return parser_error(parser, offset,
                            "keys go in order of time, and the one before is at %g seconds",
                            model->keys[model->key_count - 1].time);
    return true;
}

/* A film is seen flat or in perspective, from its first key to its last. */
static bool key_check_view(Reading *reading, const Key *key) {
    Model *model = reading->model;
    Settings all = {.given = model->keyed |= key->settings.given};
    if (settings_has(&all, SETTING_EYE) &&
        (settings_has(&all, SETTING_CENTER) || settings_has(&all, SETTING_WIDTH)))
        return parser_error(&reading->parser, reading->keyword.offset,
                            "keys move either an eye or a flat window (center, width), not both");
    return true;
}

bool key_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Model *model = reading->model;
    KeyLet lets[MAX_KEY_LETS];
    Key key = {.lets = lets};
    if (!key_time_read(reading, &key.time))
        return false;
    while (!parser_at_line_end(parser)) {
        Token name;
        if (!parser_take(parser, TOKEN_NAME, "a setting such as 'width' or 'eye', or 'set'", &name))
            return false;
        if (!(token_is(&name, "set") ? key_let_read(reading, &key)
                                     : key_setting_read(reading, &name, &key)))
            return false;
    }
    if (!key_check_view(reading, &key))
        return false;
    key.lets = arena_copy(&model->arena, lets, (size_t)key.let_count, sizeof *lets);
    int count = model->key_count++;
    if ((count & (count - 1)) == 0) { /* the list is full at each power of two */
        Key *keys = ARENA_NEW(&model->arena, Key, int_max(2 * count, 1));
        if (count)
            memcpy(keys, model->keys, (size_t)count * sizeof *keys);
        model->keys = keys;
    }
    model->keys[count] = key;
    return true;
}
