/* How a picture is made. A model's statements, the command line, the library and the options inside
 * a PNG all set these by the same names, through settings_set. settings_table.h lists them. */
#pragma once

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"

#include <stdint.h>

enum { PICTURE_MAX_SIDE = 65536 };

/* These are in the order of their settings' choices. */
typedef enum { METHOD_CHAOS, METHOD_ESCAPE, METHOD_HUTCHINSON } MethodChoice;
typedef enum { STYLE_SOLID, STYLE_GLOW, STYLE_TRACED } Style;
typedef enum { CHANNEL_VALUE, CHANNEL_DEPTH, CHANNEL_DISTANCE, CHANNEL_LIGHT } Channel;
typedef enum { LIGHT_LAMP, LIGHT_WORLD } LightChoice;

/* What the words of the setting `ground` stand for. */
#define GROUND_AUTO INFINITY
#define GROUND_NONE (-INFINITY)
typedef enum { FIELD_DISTANCE, FIELD_TIME, FIELD_BANDS } Field;
typedef enum {
    COLORING_ADDRESS,
    COLORING_MAP,
    COLORING_STATE,
    COLORING_DENSITY,
    COLORING_BLEND,
    COLORING_TILE
} Coloring;
typedef enum { TONE_AUTO, TONE_FLAME } ToneChoice;
typedef enum { PALETTE_LINEAR, PALETTE_STEP } PaletteMode;
typedef enum { SAMPLING_WEIGHTED, SAMPLING_PLAIN } SamplingChoice;

typedef enum {
#define SETTING(ID, ...) SETTING_##ID,
#include "model/settings_table.h"
#undef SETTING
    SETTING_COUNT
} SettingId;

/* Each type of setting, and how its value is held. */
typedef enum {
    TYPE_NUMBER,
    TYPE_WHOLE,
    TYPE_POINT,
    TYPE_MATRIX,
    TYPE_SIZE,
    TYPE_SEED,
    TYPE_CHOICE,
    TYPE_STRING
} SettingType;
typedef double ValueOf_NUMBER, ValueOf_MATRIX[9];
typedef int ValueOf_WHOLE, ValueOf_CHOICE, ValueOf_SIZE[2];
typedef Vec3 ValueOf_POINT;
typedef uint64_t ValueOf_SEED;
typedef const char *ValueOf_STRING;

/* Zero is "nothing given". A field that is not given is 0, until settings_fill_defaults. */
typedef struct {
    uint64_t given; /* a bit for each SettingId */
#define SETTING(ID, name, TYPE, ...) ValueOf_##TYPE name;
#include "model/settings_table.h"
#undef SETTING
} Settings;
_Static_assert(SETTING_COUNT <= 64, "`given` has a bit for each setting");

/* Where a model or a playlist may give a setting. */
typedef enum {
    SCOPE_COMMAND,   /* nowhere */
    SCOPE_STATEMENT, /* on a line of its own: `palette "ember"` */
    SCOPE_CAMERA,    /* after `camera`: `camera eye 1, 2, 3 fov 40` */
} SettingScope;

/* How a setting passes from one keyframe to the next. */
typedef enum {
    ANIMATION_NONE, /* a key cannot give it */
    ANIMATION_LINEAR,
    ANIMATION_ZOOM,  /* in its logarithm */
    ANIMATION_PAN,   /* in step with the width, so that one point stays still in the picture */
    ANIMATION_DOLLY, /* likewise, with the distance from the eye to the target */
} Animation;

enum {
    SETTING_OF_STILLS = 1,          /* it means nothing in a window or a film */
    SETTING_OF_PERSPECTIVE = 2,     /* it means nothing in a flat view */
    SETTING_GOES_WITH_POSITION = 4, /* it is dropped when the camera is put somewhere else */
    SETTING_NAMES_FILE = 8,         /* perhaps; that is looked for beside the file that names it */
    SETTING_OF_WORLD_LIGHT = 16,    /* to give it is to ask for that light */
    SETTING_OF_FLAME_TONE = 32,     /* likewise, unless the tone is given too */
};

/* The section of the viewer's panel that has a control for it. */
typedef enum {
    SECTION_NONE,
    SECTION_PICTURE,
    SECTION_COLOR,
    SECTION_LIGHT,
    SECTION_MATERIAL,
    SECTION_FLAME,
    SECTION_CAMERA,
    SECTION_COUNT
} SettingSection;

/* A word that stands for a number, or for a point with that number in each coordinate. */
typedef struct {
    const char *word; /* NULL ends a list */
    double value;
} SettingWord;

typedef struct {
    const char *name;
    size_t offset, bytes; /* in Settings */
    SettingType type;
    SettingScope scope;
    double low, high;     /* the range of a number; how many numbers a point or a matrix has */
    const char *choices;  /* between bars: all values of a choice, or a string's usual ones */
    const char *expects;  /* ends the message "NAME takes ..."; a choice needs none */
    const char *fallback; /* the default, as on the command line; NULL if it is 0 or varies */
    const char *placeholder, *help; /* a choice needs no placeholder */
    const char *spelling;           /* if the name has a hyphen */
    const SettingWord *words;       /* or NULL */
    Animation animation;
    unsigned flags;
    SettingSection section;
    char key;        /* a capital: the viewer's key that steps through the usual values; or 0 */
    double usual[2]; /* the range of its slider, if that is not the whole range */
    /* For a string, both optional: its usual values, until NULL; and whether a value is allowed. */
    const char *(*preset)(int index);
    bool (*check)(const char *value, Error *error);
} Setting;

extern const Setting setting_table[SETTING_COUNT];

/* Returns SETTING_COUNT for an unknown name. */
SettingId setting_find(const char *name);

static inline const char *setting_name(SettingId id) {
    return setting_table[id].spelling ? setting_table[id].spelling : setting_table[id].name;
}

static inline SettingScope setting_scope(SettingId id) {
    return setting_table[id].scope;
}

/* Otherwise its value is numbers. */
static inline bool setting_takes_words(SettingId id) {
    return setting_table[id].type == TYPE_CHOICE || setting_table[id].type == TYPE_STRING;
}

/* NULL unless the text is one of the setting's words. */
const SettingWord *setting_find_word(const Setting *setting, const char *text);

/* Appends one of the setting's usual values, counted from 0. False past the last. */
bool setting_format_choice(SettingId id, int index, Text *value);

static inline bool settings_has(const Settings *settings, SettingId id) {
    return settings->given >> id & 1;
}

static inline void settings_mark(Settings *settings, SettingId id) {
    settings->given |= UINT64_C(1) << id;
}

/* The setting's field, which is of its type's ValueOf. */
static inline void *settings_field(Settings *settings, SettingId id) {
    return (char *)settings + setting_table[id].offset;
}

/* Whether they give a style, a channel or a setting that only the world's light has. */
bool settings_need_world_light(const Settings *settings);

/* Whether they ask for flame tone mapping, by name or by one of its settings. */
bool settings_want_flame_tone(const Settings *settings);

void settings_drop(Settings *settings, SettingId id);
void settings_drop_camera(Settings *settings);

/* `value` is as on the command line: numbers are joined by commas, words by spaces. Strings are
 * copied into the arena. A failure changes nothing, and its message starts with the setting's name.
 */
bool settings_set(Settings *settings, Arena *arena, SettingId id, const char *value, Error *error);
void settings_set_size(Settings *settings, int width, int height);

/* Appends what settings_set would read back. */
void settings_format(const Settings *settings, SettingId id, Text *value);
bool settings_differ(const Settings *one, const Settings *other, SettingId id);

/* Puts the defaults into the fields that are not given. They still do not count as given. */
void settings_fill_defaults(Settings *settings);

/* Copies all that `over` gives; strings are shared. If it puts the camera somewhere else, what only
 * made sense for the old position is dropped. So is the choice of the lamp, if it needs the world's
 * light, and the sun, if it brings a panorama. */
void settings_overlay(Settings *settings, const Settings *over);
/* Copies the strings into the arena, so that they are no longer shared. */
void settings_own_strings(Settings *settings, Arena *arena);
/* Looks for the files that the settings name beside the file at `path` first. */
void settings_locate_files(Settings *settings, Arena *arena, const char *path);

/* What Hutchinson iterates start from: a named shape, a PNG's path, or its pixels (mask.h). */
typedef enum {
    START_POINT,
    START_SQUARE,
    START_DISC,
    START_CUBE,
    START_BALL,
    START_FILE,
    START_MASK,
    START_UNKNOWN
} StartShapeKind;

StartShapeKind start_shape_find(const char *shape);

/* Reads a background: "dark", "paper", "transparent" or a colour. "sky" is dark where there is no
 * sky. */
bool background_parse(const char *text, Vec3 *color, double *opacity);
