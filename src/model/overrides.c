#include "model/overrides.h"

#include <string.h>

void overrides_set_let(Overrides *overrides, Parameter let) {
    for (int i = 0; i < overrides->lets.count; i++) {
        if (strcmp(overrides->lets.items[i].name, let.name) == 0) {
            overrides->lets.items[i].value = let.value;
            return;
        }
    }
    let.name = arena_string(&overrides->arena, let.name);
    ARRAY_PUSH(overrides->lets, let);
}

static bool let_parse(Overrides *overrides, const char *value, Error *error) {
    const char *equals = strchr(value, '=');
    char *end = NULL;
    double number = equals ? strtod(equals + 1, &end) : NAN;
    if (end && *end == '/' && end != equals + 1)
        number /= strtod(end + 1, &end);
    if (!end || equals == value || end == equals + 1 || *end || !isfinite(number))
        return error_usage(error, "--set takes NAME=NUMBER, such as k=0.5 or k=1/3, not '%s'%s",
                           value, text_comma_hint(value, strlen(value)));
    overrides_set_let(
        overrides,
        (Parameter){arena_text(&overrides->arena, value, (size_t)(equals - value)), number});
    return true;
}

static bool name_refuse(const char *name, Error *error) {
    Suggestion suggestion = {name};
    suggestion_offer(&suggestion, "entry");
    suggestion_offer(&suggestion, "set");
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        suggestion_offer(&suggestion, setting_name(id));
    return option_refuse_unknown(&suggestion, error);
}

bool option_refuse_unknown(const Suggestion *suggestion, Error *error) {
    if (suggestion->best)
        return error_usage(error, "unknown option --%s; did you mean --%s?", suggestion->word,
                           suggestion->best);
    return error_usage(error, "unknown option --%s", suggestion->word);
}

bool overrides_set(Overrides *overrides, const char *name, const char *value, Error *error) {
    SettingId id = setting_find(name);
    if (id != SETTING_COUNT)
        return settings_set(&overrides->settings, &overrides->arena, id, value, error) ||
               error_usage(error, "--%s", error->message);
    if (strcmp(name, "set") == 0)
        return let_parse(overrides, value, error);
    if (strcmp(name, "entry") != 0)
        return name_refuse(name, error);
    overrides->entry = arena_string(&overrides->arena, value);
    return true;
}

bool overrides_unset(Overrides *overrides, const char *name, Error *error) {
    if (setting_find(name) != SETTING_COUNT)
        settings_drop(&overrides->settings, setting_find(name));
    else if (strcmp(name, "set") == 0)
        overrides->lets.count = 0;
    else if (strcmp(name, "entry") == 0)
        overrides->entry = NULL;
    else
        return name_refuse(name, error);
    return true;
}

void overrides_overlay(Overrides *overrides, const Overrides *over) {
    Settings settings = over->settings;
    settings_own_strings(&settings, &overrides->arena);
    settings_overlay(&overrides->settings, &settings);
    if (over->entry)
        overrides->entry = arena_string(&overrides->arena, over->entry);
    for (int i = 0; i < over->lets.count; i++)
        overrides_set_let(overrides, over->lets.items[i]);
}

Overrides overrides_copy(const Overrides *overrides) {
    Overrides copy = {0};
    overrides_overlay(&copy, overrides);
    return copy;
}

void overrides_free(Overrides *overrides) {
    ARRAY_FREE(overrides->lets);
    arena_free(&overrides->arena);
    *overrides = (Overrides){0};
}
