#include "model/settings.h"

#include "base/color.h"
#include "base/color_names.h"
#include "base/typography.h"
#include "model/mask.h"
#include "model/palette/palette.h"
#include "model/sky/sky.h"
#include "platform/file.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

static bool shape_check(const char *shape, Error *error);
static bool background_check(const char *background, Error *error);

static const SettingWord sun_words[] = {{"none", 0}, {0}};
static const SettingWord ground_words[] = {{"auto", GROUND_AUTO}, {"none", GROUND_NONE}, {0}};

const Setting setting_table[SETTING_COUNT] = {
#define SETTING(ID, name, TYPE, SCOPE, ...)                                                        \
    {#name,      offsetof(Settings, name), sizeof(ValueOf_##TYPE), TYPE_##TYPE, SCOPE_##SCOPE,     \
     __VA_ARGS__},
#include "model/settings_table.h"
#undef SETTING
};

SettingId setting_find(const char *name) {
    SettingId id = 0;
    while (id < SETTING_COUNT && strcmp(setting_name(id), name) != 0)
        id++;
    return id;
}

static const char *const start_shape_names[START_FILE] = {"point", "square", "disc", "cube",
                                                          "ball"};

StartShapeKind start_shape_find(const char *shape) {
    for (StartShapeKind start_kind = 0; start_kind < START_FILE; start_kind++)
        if (strcasecmp(shape, start_shape_names[start_kind]) == 0)
            return start_kind;
    return mask_is_text(shape)             ? START_MASK
           : text_ends_with(shape, ".png") ? START_FILE
                                           : START_UNKNOWN;
}

static bool shape_check(const char *shape, Error *error) {
    StartShapeKind start_kind = start_shape_find(shape);
    if (start_kind == START_UNKNOWN) {
        Suggestion suggestion = {shape};
        for (int i = 0; i < START_FILE; i++)
            suggestion_offer(&suggestion, start_shape_names[i]);
        return error_set(error, "shape takes %s, not '%s'%s", setting_table[SETTING_SHAPE].expects,
                         shape, suggestion_hint(&suggestion));
    }
    bool valid = start_kind != START_MASK || mask_parse(&(Mask){0}, NULL, shape, error);
    if (!valid)
        error_prefix(error, "shape");
    return valid;
}

static const char *const backgrounds[][2] = {
    {"dark", "#07080d"}, {"sky", "#07080d"}, {"transparent", "#000"}, {"paper", "#fbf9f4"}};

bool background_parse(const char *text, Vec3 *color, double *opacity) {
    *opacity = strcasecmp(text, "transparent") == 0 ? 0 : 1;
    for (int i = 0; i < COUNT_OF(backgrounds); i++)
        if (strcasecmp(text, backgrounds[i][0]) == 0)
            text = backgrounds[i][1];
    return color_parse(text, strlen(text), color);
}

static bool background_check(const char *background, Error *error) {
    Vec3 color;
    double opacity;
    Suggestion suggestion = {background};
    for (int i = 0; i < COUNT_OF(backgrounds); i++)
        suggestion_offer(&suggestion, backgrounds[i][0]);
    color_names_offer(&suggestion);
    return background_parse(background, &color, &opacity) ||
           error_set(error, "background takes %s, not '%s'%s",
                     setting_table[SETTING_BACKGROUND].expects, background,
                     suggestion_hint(&suggestion));
}

static bool size_parse(const char *text, int size[2], Error *error) {
    char *end;
    long width = strtol(text, &end, 10);
    long height = *end && strchr("xX*", *end) ? strtol(end + 1, &end, 10) : 0;
    if (*end || width < 1 || height < 1)
        return error_set(error, "size takes %s, not '%s'", setting_table[SETTING_SIZE].expects,
                         text);
    if (width > PICTURE_MAX_SIDE || height > PICTURE_MAX_SIDE)
        return error_set(error, "size %s is past the limit of %d pixels a side", text,
                         PICTURE_MAX_SIDE);
    size[0] = (int)width;
    size[1] = (int)height;
    return true;
}

/* Points `word` at a choice and returns its length; 0 past the last. */
static size_t choice_at(const char *choices, int index, const char **word) {
    for (; index > 0 && *choices; choices++)
        index -= *choices == '|';
    *word = choices;
    return strcspn(choices, "|");
}

bool setting_format_choice(SettingId id, int index, Text *value) {
    const Setting *setting = &setting_table[id];
    const char *word = setting->preset ? setting->preset(index) : NULL;
    size_t length = word               ? strlen(word)
                    : setting->choices ? choice_at(setting->choices, index, &word)
                                       : 0;
    text_add(value, word, length);
    return length > 0;
}

const SettingWord *setting_find_word(const Setting *setting, const char *text) {
    for (const SettingWord *word = setting->words; word && word->word; word++)
        if (strcasecmp(word->word, text) == 0)
            return word;
    return NULL;
}

static bool word_parse(const Setting *setting, const char *value, double *field) {
    const SettingWord *word = setting_find_word(setting, value);
    for (size_t i = 0; word && i < setting->bytes / sizeof *field; i++)
        field[i] = word->value;
    return word;
}

/* NULL unless the value is what a word stands for. */
static const char *word_format(const Setting *setting, const double *field) {
    for (const SettingWord *word = setting->words; word && word->word; word++) {
        size_t same = 0, count = setting->bytes / sizeof *field;
        while (same < count && field[same] == word->value)
            same++;
        if (same == count)
            return word->word;
    }
    return NULL;
}

static bool value_parse(const Setting *setting, const char *value, void *field) {
    if (word_parse(setting, value, field))
        return true;
    double numbers[9] = {0};
    char *end;
    const char *word;
    size_t length;
    switch (setting->type) {
    case TYPE_NUMBER:
    case TYPE_WHOLE:
        if (!text_numbers(value, numbers, 1) || numbers[0] < setting->low ||
            numbers[0] > setting->high)
            return false;
        if (setting->type == TYPE_NUMBER)
            *(double *)field = numbers[0];
        else
            *(int *)field = (int)numbers[0];
        return setting->type == TYPE_NUMBER || numbers[0] == floor(numbers[0]);
    case TYPE_POINT:
    case TYPE_MATRIX:
        if (text_numbers(value, numbers, (int)setting->high) < setting->low)
            return false;
        memcpy(field, numbers, setting->bytes);
        return true;
    case TYPE_SEED:
        errno = 0;
        *(uint64_t *)field = strtoull(value, &end, 10);
        return isdigit((unsigned char)*value) && !*end && !errno;
    default:
        for (int i = 0; (length = choice_at(setting->choices, i, &word)); i++) {
            if (strlen(value) == length && strncasecmp(value, word, length) == 0) {
                *(int *)field = i;
                return true;
            }
        }
        return false;
    }
}

static bool value_refuse(SettingId id, const char *value, Arena *arena, Error *error) {
    const Setting *setting = &setting_table[id];
    Suggestion suggestion = {value};
    const char *word;
    size_t length;
    for (int i = 0; setting->choices && (length = choice_at(setting->choices, i, &word)); i++)
        suggestion_offer(&suggestion, arena_text(arena, word, length));
    double numbers[32];
    int count = text_numbers(value, numbers, COUNT_OF(numbers));
    bool surplus =
        (setting->type == TYPE_NUMBER && count > 1) ||
        ((setting->type == TYPE_POINT || setting->type == TYPE_MATRIX) && count > setting->high);
    return error_set(error, "%s takes %s, not '%s'%s", setting_name(id),
                     setting->choices ? setting->choices : setting->expects, value,
                     surplus && !strchr(value, '.') ? text_comma_hint(value, strlen(value))
                                                    : suggestion_hint(&suggestion));
}

bool settings_set(Settings *settings, Arena *arena, SettingId id, const char *value, Error *error) {
    const Setting *setting = &setting_table[id];
    Settings changed = *settings;
    void *field = settings_field(&changed, id);
    bool valid;
    if (setting->type == TYPE_STRING) {
        valid = !setting->check || setting->check(value, error);
        if (valid)
            *(const char **)field = arena_string(arena, value);
    } else {
        Text plain = {0}; /* a command line may have been pasted too */
        typography_to_ascii(value, strlen(value), &plain);
        valid = setting->type == TYPE_SIZE ? size_parse(text_string(&plain), field, error)
                                           : value_parse(setting, text_string(&plain), field) ||
                                                 value_refuse(id, value, arena, error);
        text_free(&plain);
    }
    settings_mark(&changed, id);
    if (valid)
        *settings = changed;
    return valid;
}

void settings_set_size(Settings *settings, int width, int height) {
    settings->size[0] = width;
    settings->size[1] = height;
    settings_mark(settings, SETTING_SIZE);
}

void settings_fill_defaults(Settings *settings) {
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Setting *setting = &setting_table[id];
        void *field = settings_field(settings, id);
        if (settings_has(settings, id) || !setting->fallback)
            continue;
        if (setting->type == TYPE_STRING)
            *(const char **)field = setting->fallback;
        else if (setting->type == TYPE_SIZE)
            size_parse(setting->fallback, field, &(Error){0});
        else
            value_parse(setting, setting->fallback, field);
    }
}

void settings_format(const Settings *settings, SettingId id, Text *value) {
    const Setting *setting = &setting_table[id];
    const void *field = (const char *)settings + setting->offset;
    const char *word = word_format(setting, field);
    if (word) {
        text_printf(value, "%s", word);
        return;
    }
    switch (setting->type) {
    case TYPE_NUMBER:
        text_add_number(value, *(const double *)field);
        break;
    case TYPE_WHOLE:
        text_printf(value, "%d", *(const int *)field);
        break;
    case TYPE_POINT:
    case TYPE_MATRIX:
        for (int i = 0; i < (int)setting->high; i++) {
            text_add(value, ",", i > 0);
            text_add_number(value, ((const double *)field)[i]);
        }
        break;
    case TYPE_SIZE:
        text_printf(value, "%dx%d", ((const int *)field)[0], ((const int *)field)[1]);
        break;
    case TYPE_SEED:
        text_printf(value, "%" PRIu64, *(const uint64_t *)field);
        break;
    case TYPE_CHOICE: {
        size_t length = choice_at(setting->choices, *(const int *)field, &word);
        text_add(value, word, length);
        break;
    }
    case TYPE_STRING:
        text_printf(value, "%s", *(const char *const *)field);
        break;
    }
}

static bool settings_have_flag(const Settings *settings, unsigned flag) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (settings_has(settings, id) && (setting_table[id].flags & flag))
            return true;
    return false;
}

bool settings_need_world_light(const Settings *settings) {
    return settings_have_flag(settings, SETTING_OF_WORLD_LIGHT) ||
           settings->style == STYLE_TRACED || settings->channel == CHANNEL_LIGHT;
}

bool settings_want_flame_tone(const Settings *settings) {
    return settings_has(settings, SETTING_TONE)
               ? settings->tone == TONE_FLAME
               : settings_have_flag(settings, SETTING_OF_FLAME_TONE);
}

void settings_drop(Settings *settings, SettingId id) {
    memset((char *)settings + setting_table[id].offset, 0, setting_table[id].bytes);
    settings->given &= ~(UINT64_C(1) << id);
}

void settings_overlay(Settings *settings, const Settings *over) {
    if (settings_need_world_light(over))
        settings_drop(settings, SETTING_LIGHT);
    if (settings_has(over, SETTING_SKY) && panorama_is_path(over->sky))
        settings_drop(settings, SETTING_SUN);
    bool eye = settings_has(over, SETTING_EYE), center = settings_has(over, SETTING_CENTER);
    for (SettingId id = 0; id < SETTING_COUNT && (eye || center); id++)
        if (setting_table[id].flags & SETTING_GOES_WITH_POSITION)
            settings_drop(settings, id);
    if (eye)
        settings_drop(settings, SETTING_TARGET);
    if (center || settings_has(over, SETTING_WIDTH))
        settings_drop(settings, SETTING_EYE);
    if (settings_has(over, SETTING_TIME))
        settings_drop(settings, SETTING_SPP);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Setting *setting = &setting_table[id];
        if (settings_has(over, id))
            memcpy((char *)settings + setting->offset, (const char *)over + setting->offset,
                   setting->bytes);
    }
    settings->given |= over->given;
}

void settings_drop_camera(Settings *settings) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_scope(id) == SCOPE_CAMERA)
            settings_drop(settings, id);
}

bool settings_differ(const Settings *one, const Settings *other, SettingId id) {
    if (!settings_has(one, id) || !settings_has(other, id))
        return settings_has(one, id) != settings_has(other, id);
    Text first = {0}, second = {0};
    settings_format(one, id, &first);
    settings_format(other, id, &second);
    bool differs = strcmp(text_string(&first), text_string(&second)) != 0;
    text_free(&first);
    text_free(&second);
    return differs;
}

void settings_own_strings(Settings *settings, Arena *arena) {
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const char **string = settings_field(settings, id);
        if (setting_table[id].type == TYPE_STRING)
            *string = arena_string(arena, *string);
    }
}

void settings_locate_files(Settings *settings, Arena *arena, const char *path) {
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        if (setting_table[id].flags & SETTING_NAMES_FILE)
            file_locate(arena, path, settings_field(settings, id));
}
