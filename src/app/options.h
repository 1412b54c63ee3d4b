/* The command line after the command's name. */
#pragma once

#include "model/overrides.h"

/* The families of options; a command names those that it takes. */
enum {
    TAKES_MODEL = 1 << 0,    /* --entry, --set */
    TAKES_SETTINGS = 1 << 1, /* all of settings.h */
    TAKES_OUTPUT = 1 << 2,
    TAKES_JSON = 1 << 3,
    TAKES_DEVICE = 1 << 4,
    TAKES_STATS = 1 << 5,
    TAKES_FRAMES = 1 << 6, /* --fps, --frames */
    TAKES_WINDOW = 1 << 7,
    TAKES_STEPS = 1 << 8, /* of the settings, only --steps and --seed */
    TAKES_ORBIT = 1 << 9, /* OrbitOptions, and --address */
    TAKES_CONVERT = 1 << 10,
    TAKES_SHOW = 1 << 11,
    TAKES_FILM = 1 << 12,  /* FilmOptions */
    TAKES_PARTS = 1 << 13, /* --shard, --checkpoint */
    TAKES_PROGRESS = 1 << 14,
    TAKES_VIEW = 1 << 15,
};

typedef struct {
    const char *range, *shutter, *projection;
    double subframes; /* 0 if not given */
    bool live;
} FilmOptions;

typedef struct {
    const char *point, *tolerance, *shift, *noise, *from;
    double period, cycles; /* 0 if not given */
} OrbitOptions;

typedef struct {
    Arena arena;
    ARRAY(const char *) operands;
    Overrides asked;
    FilmOptions film;
    const char *shard, *checkpoint;
    const char *output, *device, *stats, *to, *monitor;
    double fps, frames, seconds, idle; /* 0 if not given */
    bool json, quiet, help, fullscreen, locked, check, progress, gallery;
    OrbitOptions orbit;
} Options;

/* Takes `--name value` and `--name=value`; `--` ends the options. Errors are usage errors. Free the
 * options even on failure. */
bool options_parse(Options *options, unsigned takes, int count, char **arguments, Error *error);
void options_free(Options *options);

typedef enum {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_RATE,
    OPTION_COUNT,
    OPTION_OVERRIDE, /* goes to overrides_set */
    OPTION_SETTINGS, /* stands for all of the settings */
} OptionType;

/* The man page and bash completion in tools/package are made from the help. So a placeholder is one
 * word, with bars between its choices: literal ones in lower case, the others in capitals. */
typedef struct {
    const char *name;
    unsigned family; /* 0 for every command */
    OptionType type;
    const char *placeholder, *help;
    size_t offset; /* in Options */
    char letter;   /* of its short form, or 0 */
} Option;

/* In the order of the help. A NULL name ends it. */
extern const Option option_table[];
