#include "model/settings.h"

#include "base/color.h"
#include "base/typography.h"
#include "model/mask.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>

typedef enum {
    TYPE_NUMBER,
    TYPE_WHOLE,
    TYPE_POINT,
    TYPE_SIZE,
    TYPE_SEED,
    TYPE_CHOICE,
    TYPE_STRING
} Type;

typedef struct {
    const char *name;
    size_t offset, bytes;
    SettingScope scope;
    Type type;
    const char *expects;
    double low, high;    /* the range of a number; how many numbers a point may have */
    const char *choices; /* in the order of the enumeration, between bars */
} Definition;

#define FIELD(name) #name, offsetof(Settings, name), sizeof(((Settings *)0)->name)
#define CHOICE(words) TYPE_CHOICE, .choices = (words)

static const Definition definitions[SETTING_COUNT] = {
    [SETTING_SIZE] = {FIELD(size), SCOPE_COMMAND, TYPE_SIZE, "WxH, such as 1920x1080"},
    [SETTING_CENTER] = {FIELD(center), SCOPE_CAMERA, TYPE_POINT, "X,Y", 2, 2},
    [SETTING_WIDTH] = {FIELD(width), SCOPE_CAMERA, TYPE_NUMBER, "a positive number", 1e-100, 1e100},
    [SETTING_ROLL] = {FIELD(roll), SCOPE_CAMERA, TYPE_NUMBER, "an angle in degrees", -1e6, 1e6},
    [SETTING_EYE] = {FIELD(eye), SCOPE_CAMERA, TYPE_POINT, "X,Y,Z", 3, 3},
    [SETTING_TARGET] = {FIELD(target), SCOPE_CAMERA, TYPE_POINT, "X,Y,Z", 3, 3},
    [SETTING_UP] = {FIELD(up), SCOPE_CAMERA, TYPE_POINT, "X,Y,Z", 3, 3},
    [SETTING_FOV] = {FIELD(fov), SCOPE_CAMERA, TYPE_NUMBER, "degrees, above 0 and below 180", 1e-9,
                     179.9},
    [SETTING_WARP] = {FIELD(warp), SCOPE_CAMERA, TYPE_POINT, "the nine numbers of a matrix", 9, 9},
    [SETTING_APERTURE] = {FIELD(aperture), SCOPE_CAMERA, TYPE_NUMBER, "a number from 0 to 0.2", 0,
                          0.2},
    [SETTING_ADDRESS] = {FIELD(address), SCOPE_CAMERA, TYPE_STRING},
    [SETTING_SPP] = {FIELD(spp), SCOPE_COMMAND, TYPE_NUMBER, "a positive number", 1e-6, 1e12},
    [SETTING_TIME] = {FIELD(time), SCOPE_COMMAND, TYPE_NUMBER, "a positive number of seconds", 1e-6,
                      1e9},
    [SETTING_SEED] = {FIELD(seed), SCOPE_COMMAND, TYPE_SEED, "a whole number, 0 or more"},
    [SETTING_METHOD] = {FIELD(method), SCOPE_STATEMENT, CHOICE("chaos|escape|hutchinson")},
    [SETTING_STEPS] = {FIELD(steps), SCOPE_STATEMENT, TYPE_WHOLE, "a whole number from 0 to 1e9", 0,
                       1e9},
    [SETTING_SHAPE] = {FIELD(shape), SCOPE_STATEMENT, TYPE_STRING,
                       "point, square, disc, cube, ball or a file that ends in .png"},
    [SETTING_STYLE] = {FIELD(style), SCOPE_STATEMENT, CHOICE("solid|glow")},
    [SETTING_CHANNEL] = {FIELD(channel), SCOPE_COMMAND, CHOICE("value|depth|distance")},
    [SETTING_FOG] = {FIELD(fog), SCOPE_STATEMENT, TYPE_NUMBER, "a number from 0 to 100", 0, 100},
    [SETTING_FIELD] = {FIELD(field), SCOPE_STATEMENT, CHOICE("distance|time|bands")},
    [SETTING_SLICE] = {FIELD(slice), SCOPE_STATEMENT, TYPE_NUMBER,
                       "a depth from 0 (none) to 1000, where the target is at 1", 0, 1000},
    [SETTING_PALETTE] = {FIELD(palette), SCOPE_STATEMENT, TYPE_STRING},
    [SETTING_COLORING] = {FIELD(coloring), SCOPE_STATEMENT, CHOICE("address|map|state|density")},
    [SETTING_BACKGROUND] = {FIELD(background), SCOPE_STATEMENT, TYPE_STRING,
                            "dark, paper, transparent or a colour such as #102030"},
    [SETTING_EXPOSURE] = {FIELD(exposure), SCOPE_STATEMENT, TYPE_NUMBER, "stops from -10 to 10",
                          -10, 10},
    [SETTING_BLOOM] = {FIELD(bloom), SCOPE_STATEMENT, TYPE_NUMBER, "a number from 0 to 10", 0, 10},
    [SETTING_STROKE] = {FIELD(stroke), SCOPE_STATEMENT, TYPE_NUMBER, "a number from 0 to 100", 0,
                        100},
    [SETTING_GROWN] = {FIELD(grown), SCOPE_STATEMENT, TYPE_NUMBER, "a number from 0 to 1", 0, 1},
    [SETTING_BITS] = {FIELD(bits), SCOPE_COMMAND, CHOICE("8|16")},
    [SETTING_TILE] = {FIELD(tile), SCOPE_COMMAND, TYPE_NUMBER, "a side from 32 to 65536 pixels", 32,
                      65536},
    [SETTING_POINTS] = {FIELD(points), SCOPE_COMMAND, TYPE_NUMBER, "a count from 1 to 1e9", 1, 1e9},
};

SettingId setting_find(const char *name) {
    SettingId id = 0;
    while (id < SETTING_COUNT && strcmp(definitions[id].name, name) != 0)
        id++;
    return id;
}

const char *setting_name(SettingId id) {
    return definitions[id].name;
}

SettingScope setting_scope(SettingId id) {
    return definitions[id].scope;
}

SettingForm setting_form(SettingId id) {
    Type type = definitions[id].type;
    return type == TYPE_CHOICE || type == TYPE_STRING ? VALUE_WORDS : VALUE_NUMBERS;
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
        return error_set(error, "shape takes %s, not '%s'%s", definitions[SETTING_SHAPE].expects,
                         shape, suggestion_hint(&suggestion));
    }
    bool valid = start_kind != START_MASK || mask_parse(&(Mask){0}, NULL, shape, error);
    if (!valid)
        error_prefix(error, "shape");
    return valid;
}

static const char *const backgrounds[][2] = {{"dark", "#07080d"},
                                             {"transparent", "#000"},
                                             {"paper", "#fbf9f4"},
                                             {"black", "#000"},
                                             {"white", "#fff"}};

bool background_parse(const char *text, Vec3 *color, double *opacity) {
    *opacity = strcasecmp(text, "transparent") == 0 ? 0 : 1;
    for (int i = 0; i < COUNT_OF(backgrounds); i++)
        if (strcasecmp(text, backgrounds[i][0]) == 0)
            text = backgrounds[i][1];
    return color_parse(text, strlen(text), color);
}

static bool size_parse(const char *text, int size[2], Error *error) {
    char *end;
    long width = strtol(text, &end, 10);
    long height = *end && strchr("xX*", *end) ? strtol(end + 1, &end, 10) : 0;
    if (*end || width < 1 || height < 1)
        return error_set(error, "size takes %s, not '%s'", definitions[SETTING_SIZE].expects, text);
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

int setting_choice_count(SettingId id) {
    const char *word;
    int count = 0;
    while (definitions[id].choices && choice_at(definitions[id].choices, count, &word))
        count++;
    return count;
}

static bool value_parse(const Definition *definition, const char *value, void *field) {
    double numbers[9] = {0};
    char *end;
    const char *word;
    size_t length;
    switch (definition->type) {
    case TYPE_NUMBER:
    case TYPE_WHOLE:
        if (!text_numbers(value, numbers, 1) || numbers[0] < definition->low ||
            numbers[0] > definition->high)
            return false;
        if (definition->type == TYPE_NUMBER)
            *(double *)field = numbers[0];
        else
            *(int *)field = (int)numbers[0];
        return definition->type == TYPE_NUMBER || numbers[0] == floor(numbers[0]);
    case TYPE_POINT:
        if (text_numbers(value, numbers, (int)definition->high) < definition->low)
            return false;
        memcpy(field, numbers, definition->bytes);
        return true;
    case TYPE_SEED:
        errno = 0;
        *(uint64_t *)field = strtoull(value, &end, 10);
        return isdigit((unsigned char)*value) && !*end && !errno;
    default:
        for (int i = 0; (length = choice_at(definition->choices, i, &word)); i++) {
            if (strlen(value) == length && strncasecmp(value, word, length) == 0) {
                *(int *)field = i;
                return true;
            }
        }
        return false;
    }
}

static bool value_refuse(SettingId id, const char *value, Arena *arena, Error *error) {
    const Definition *definition = &definitions[id];
    Suggestion suggestion = {value};
    for (int i = 0; i < setting_choice_count(id); i++) {
        const char *word;
        size_t length = choice_at(definition->choices, i, &word);
        suggestion_offer(&suggestion, arena_text(arena, word, length));
    }
    for (int i = 0; id == SETTING_BACKGROUND && i < COUNT_OF(backgrounds); i++)
        suggestion_offer(&suggestion, backgrounds[i][0]);
    double numbers[32];
    int count = text_numbers(value, numbers, COUNT_OF(numbers));
    bool surplus = (definition->type == TYPE_NUMBER && count > 1) ||
                   (definition->type == TYPE_POINT && count > definition->high);
    return error_set(error, "%s takes %s, not '%s'%s", definition->name,
                     definition->choices ? definition->choices : definition->expects, value,
                     surplus && !strchr(value, '.') ? text_comma_hint(value, strlen(value))
                                                    : suggestion_hint(&suggestion));
}

bool settings_set(Settings *settings, Arena *arena, SettingId id, const char *value, Error *error) {
    const Definition *definition = &definitions[id];
    void *field = (char *)settings + definition->offset;
    bool valid;
    if (definition->type == TYPE_STRING) {
        Vec3 color;
        double opacity;
        valid = id == SETTING_SHAPE
                    ? shape_check(value, error)
                    : id != SETTING_BACKGROUND || background_parse(value, &color, &opacity) ||
                          value_refuse(id, value, arena, error);
        if (valid)
            *(const char **)field = arena_text(arena, value, strlen(value));
    } else {
        Text plain = {0}; /* a command line may have been pasted too */
        typography_to_ascii(value, strlen(value), &plain);
        valid = definition->type == TYPE_SIZE
                    ? size_parse(text_string(&plain), field, error)
                    : value_parse(definition, text_string(&plain), field) ||
                          value_refuse(id, value, arena, error);
        text_free(&plain);
    }
    if (valid)
        settings_mark(settings, id);
    return valid;
}

void settings_format(const Settings *settings, SettingId id, Text *value) {
    const Definition *definition = &definitions[id];
    const void *field = (const char *)settings + definition->offset;
    const char *word;
    switch (definition->type) {
    case TYPE_NUMBER:
        text_add_number(value, *(const double *)field);
        break;
    case TYPE_WHOLE:
        text_printf(value, "%d", *(const int *)field);
        break;
    case TYPE_POINT:
        for (int i = 0; i < (int)definition->high; i++) {
            text_add(value, ",", i > 0);
            text_add_number(value, ((const double *)field)[i]);
        }
        break;
    case TYPE_SIZE:
        text_printf(value, "%dx%d", settings->size[0], settings->size[1]);
        break;
    case TYPE_SEED:
        text_printf(value, "%" PRIu64, settings->seed);
        break;
    case TYPE_CHOICE: {
        size_t length = choice_at(definition->choices, *(const int *)field, &word);
        text_add(value, word, length);
        break;
    }
    case TYPE_STRING:
        text_printf(value, "%s", *(const char *const *)field);
        break;
    }
}

void settings_drop(Settings *settings, SettingId id) {
    memset((char *)settings + definitions[id].offset, 0, definitions[id].bytes);
    settings->given &= ~(UINT64_C(1) << id);
}

void settings_overlay(Settings *settings, const Settings *over) {
    static const SettingId staging[] = {SETTING_ADDRESS, SETTING_ROLL, SETTING_UP, SETTING_WARP,
                                        SETTING_APERTURE};
    bool eye = settings_has(over, SETTING_EYE), center = settings_has(over, SETTING_CENTER);
    for (int i = 0; i < COUNT_OF(staging) && (eye || center); i++)
        settings_drop(settings, staging[i]);
    if (eye)
        settings_drop(settings, SETTING_TARGET);
    if (center || settings_has(over, SETTING_WIDTH))
        settings_drop(settings, SETTING_EYE);
    if (settings_has(over, SETTING_TIME))
        settings_drop(settings, SETTING_SPP);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        const Definition *definition = &definitions[id];
        if (settings_has(over, id))
            memcpy((char *)settings + definition->offset, (const char *)over + definition->offset,
                   definition->bytes);
    }
    settings->given |= over->given;
}
