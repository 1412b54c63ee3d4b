/* How a picture is made. A model's statements, the command line and the options inside a PNG all
 * set these by the same names, through settings_set. */
#pragma once

#include "base/memory.h"
#include "base/text.h"
#include "base/vector.h"

#include <stdint.h>

enum { PICTURE_MAX_SIDE = 65536 };

typedef enum { METHOD_CHAOS, METHOD_ESCAPE, METHOD_HUTCHINSON } MethodChoice;
typedef enum { STYLE_SOLID, STYLE_GLOW } Style;
typedef enum { CHANNEL_VALUE, CHANNEL_DEPTH, CHANNEL_DISTANCE } Channel;
typedef enum { FIELD_DISTANCE, FIELD_TIME, FIELD_BANDS } Field;
typedef enum { COLORING_ADDRESS, COLORING_MAP, COLORING_STATE, COLORING_DENSITY } Coloring;

typedef enum {
    SETTING_SIZE,
    SETTING_CENTER,
    SETTING_WIDTH,
    SETTING_ROLL,
    SETTING_EYE,
    SETTING_TARGET,
    SETTING_UP,
    SETTING_FOV,
    SETTING_WARP,
    SETTING_APERTURE,
    SETTING_ADDRESS,
    SETTING_SPP,
    SETTING_TIME,
    SETTING_SEED,
    SETTING_METHOD,
    SETTING_STEPS,
    SETTING_SHAPE,
    SETTING_STYLE,
    SETTING_CHANNEL,
    SETTING_FOG,
    SETTING_FIELD,
    SETTING_SLICE,
    SETTING_PALETTE,
    SETTING_COLORING,
    SETTING_BACKGROUND,
    SETTING_EXPOSURE,
    SETTING_BLOOM,
    SETTING_STROKE,
    SETTING_BITS,
    SETTING_POINTS,
    SETTING_TILE,
    SETTING_GROWN,
    SETTING_COUNT
} SettingId;

/* Zero is "nothing given". A field means something only if settings_has says so, except that the
 * zero of a choice is its default. */
typedef struct {
    uint64_t given; /* a bit for each SettingId */
    int size[2];
    Vec3 center, eye, target, up;
    double width, roll, fov, spp, time, exposure, bloom, stroke, aperture, fog, points, tile, slice;
    double grown;
    double warp[9]; /* a linear map, by rows, applied to the model before the camera sees it */
    uint64_t seed;
    int steps;
    int method, style, channel, field, coloring, bits;
    const char *address, *palette, *background, *shape;
} Settings;

static inline bool settings_has(const Settings *settings, SettingId id) {
    return settings->given >> id & 1;
}

static inline void settings_mark(Settings *settings, SettingId id) {
    settings->given |= UINT64_C(1) << id;
}

void settings_drop(Settings *settings, SettingId id);

/* How many values a choice has; 0 for other settings. */
int setting_choice_count(SettingId id);

/* Where a model may give a setting. */
typedef enum {
    SCOPE_COMMAND,   /* nowhere */
    SCOPE_STATEMENT, /* on a line of its own: `palette "ember"` */
    SCOPE_CAMERA,    /* after `camera`: `camera eye 1, 2, 3 fov 40` */
} SettingScope;

typedef enum { VALUE_NUMBERS, VALUE_WORDS } SettingForm;

/* Returns SETTING_COUNT for an unknown name. */
SettingId setting_find(const char *name);
const char *setting_name(SettingId id);
SettingScope setting_scope(SettingId id);
SettingForm setting_form(SettingId id);

/* `value` is as on the command line: numbers are joined by commas, words by spaces. Strings are
 * copied into the arena. The message of a failure starts with the setting's name. */
bool settings_set(Settings *settings, Arena *arena, SettingId id, const char *value, Error *error);

/* Appends what settings_set would read back. */
void settings_format(const Settings *settings, SettingId id, Text *value);

/* Copies all that `over` gives; strings are shared. If it puts the camera somewhere else, what only
 * made sense for the old position is dropped. */
void settings_overlay(Settings *settings, const Settings *over);

/* What Hutchinson iterates set out from: a named shape, a PNG's path, or its pixels (mask.h). */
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

/* Reads a background: "dark", "paper", "transparent" or a colour. */
bool background_parse(const char *text, Vec3 *color, double *opacity);
