#include "app/options.h"

#include "base/typography.h"

#include <string.h>

#define IN(field) offsetof(Options, field)

const Option option_table[] = {
    {"output", TAKES_OUTPUT, OPTION_TEXT, "OUT",
     "The file to write; its ending picks the format, such as .png", IN(output), 'o'},
    {"entry", TAKES_MODEL, OPTION_OVERRIDE, "NAME",
     "The entry of a Fractint, flame or IFStile file (default: the first)"},
    {"set", TAKES_MODEL, OPTION_OVERRIDE, "NAME=VALUE",
     "Override a `let` of the model; may be repeated"},
    {"", TAKES_SETTINGS, OPTION_SETTINGS},
    {"steps", TAKES_STEPS, OPTION_OVERRIDE, "N",
     "The length of an L-system's derivation (default: the model's)"},
    {"seed", TAKES_STEPS, OPTION_OVERRIDE, "N", "Picks its random rules (default 0)"},
    {"fps", TAKES_FRAMES, OPTION_RATE, "N",
     "Frames a second (default: the monitor's, or 15 on a software renderer; for a film, 30)",
     IN(fps)},
    {"frames", TAKES_FRAMES, OPTION_COUNT, "N", "Stop after N frames", IN(frames)},
    {"seconds", TAKES_FILM, OPTION_RATE, "SEC", "Film: its length, in place of --frames",
     IN(seconds)},
    {"range", TAKES_FILM, OPTION_TEXT, "A-B", "Film: only frames A to B, from 0", IN(film.range)},
    {"live", TAKES_FILM, OPTION_FLAG, NULL,
     "Film: a quick preview, drawn as the window would at this rate", IN(film.live)},
    {"shutter", TAKES_FILM, OPTION_TEXT, "PART",
     "Film: motion blur over this part of each frame's time, such as 0.5", IN(film.shutter)},
    {"subframes", TAKES_FILM, OPTION_COUNT, "N",
     "Film: the pictures that the blur averages (default 8)", IN(film.subframes)},
    {"projection", TAKES_FILM, OPTION_TEXT, "equirect|dome", "Film: a panorama of a 3D view",
     IN(film.projection)},
    {"from", TAKES_ORBIT, OPTION_TEXT, "X,Y",
     "Orbit: iterate random maps forward and backward (the default)", IN(orbit.from)},
    {"address", TAKES_ORBIT, OPTION_OVERRIDE, "\"a (b c)\"",
     "Orbit: the point of an address; the part in brackets repeats"},
    {"point", TAKES_ORBIT, OPTION_TEXT, "X,Y", "Orbit: the addresses of a point", IN(orbit.point)},
    {"tolerance", TAKES_ORBIT, OPTION_TEXT, "D", "Orbit: how near to that point a piece must come",
     IN(orbit.tolerance)},
    {"period", TAKES_ORBIT, OPTION_COUNT, "N", "Orbit: the points of minimal period N",
     IN(orbit.period)},
    {"cycles", TAKES_ORBIT, OPTION_COUNT, "N", "Orbit: how many cycles each period up to N has",
     IN(orbit.cycles)},
    {"shift", TAKES_ORBIT, OPTION_TEXT, "X,Y",
     "Orbit: a shift orbit, and the exact orbit that shadows it", IN(orbit.shift)},
    {"noise", TAKES_ORBIT, OPTION_TEXT, "D", "Orbit: the error in each step of that shift orbit",
     IN(orbit.noise)},
    {"to", TAKES_CONVERT, OPTION_TEXT, "frond|lrifs|turtle|vector|dot|flame", "What to convert to",
     IN(to)},
    {"fullscreen", TAKES_WINDOW, OPTION_FLAG, NULL, "Fill the monitor", IN(fullscreen)},
    {"monitor", TAKES_WINDOW, OPTION_TEXT, "M",
     "Fill this one: a number from 0, or a name such as HDMI-1", IN(monitor)},
    {"gallery", TAKES_VIEW, OPTION_FLAG, NULL, "View: start with the gallery open", IN(gallery)},
    {"progress", TAKES_PROGRESS, OPTION_FLAG, NULL,
     "Write the progress to standard error as lines, for other programs", IN(progress)},
    {"locked", TAKES_SHOW, OPTION_FLAG, NULL,
     "Show: visitors cannot quit, leave fullscreen or write files", IN(locked)},
    {"seconds", TAKES_SHOW, OPTION_RATE, "SEC",
     "Show: the time for each item, whatever the playlist says", IN(seconds)},
    {"idle", TAKES_SHOW, OPTION_RATE, "SEC",
     "Show: resume this long after a visitor's last move (default 30)", IN(idle)},
    {"check", TAKES_SHOW, OPTION_FLAG, NULL,
     "Show: only open each item, and report the broken ones", IN(check)},
    {"stats", TAKES_STATS, OPTION_TEXT, "FILE",
     "Write a line of JSON for each frame, with ms and samples", IN(stats)},
    {"shard", TAKES_PARTS, OPTION_TEXT, "I/N",
     "Draw part I (from 0) of N to a .shard file, for `frond merge`", IN(shard)},
    {"checkpoint", TAKES_PARTS, OPTION_TEXT, "FILE",
     "Save the work there now and then, and resume from it", IN(checkpoint)},
    {"device", TAKES_DEVICE, OPTION_TEXT, "D",
     "A number from `frond doctor`, or part of a GPU's name", IN(device)},
    {"json", TAKES_JSON, OPTION_FLAG, NULL, "Print JSON", IN(json)},
    {"quiet", 0, OPTION_FLAG, NULL, "No progress and no warnings", IN(quiet), 'q'},
    {"help", 0, OPTION_FLAG, NULL, "Print this help", IN(help), 'h'},
    {0}};

/* The first row for this name in one of these families, or NULL. */
static const Option *option_find(const char *name, unsigned takes) {
    for (const Option *option = option_table; option->name; option++) {
        bool named = option->type == OPTION_SETTINGS ? setting_find(name) != SETTING_COUNT
                                                     : strcmp(option->name, name) == 0;
        if (named && (!option->family || (takes & option->family)))
            return option;
    }
    return NULL;
}

static bool option_refuse(const char *name, Error *error) {
    if (option_find(name, ~0u))
        return error_usage(error, "this command does not take --%s", name);
    Suggestion suggestion = {name};
    for (const Option *option = option_table; option->name; option++)
        if (option->type != OPTION_SETTINGS)
            suggestion_offer(&suggestion, option->name);
    for (SettingId id = 0; id < SETTING_COUNT; id++)
        suggestion_offer(&suggestion, setting_name(id));
    return option_refuse_unknown(&suggestion, error);
}

static bool number_set(const Option *option, const char *value, double *number, Error *error) {
    char *end;
    *number = strtod(value, &end);
    bool rate = option->type == OPTION_RATE;
    if (!*end && (rate ? *number >= 0.1 && *number <= 1000
                       : *number >= 1 && *number <= 1e15 && *number == floor(*number)))
        return true;
    return error_usage(error, "--%s takes %s, not '%s'%s", option->name,
                       rate ? "a number from 0.1 to 1000" : "a whole number, 1 or more", value,
                       rate ? text_comma_hint(value, strlen(value)) : "");
}

static bool option_set(Options *options, const Option *option, const char *name, const char *value,
                       Error *error) {
    bool flag = option->type == OPTION_FLAG;
    if (flag != !value)
        return error_usage(error, flag ? "--%s takes no value" : "--%s needs a value", name);
    void *field = (char *)options + option->offset;
    switch (option->type) {
    case OPTION_FLAG:
        *(bool *)field = true;
        return true;
    case OPTION_TEXT:
        *(const char **)field = arena_string(&options->arena, value);
        return true;
    case OPTION_RATE:
    case OPTION_COUNT:
        return number_set(option, value, field, error);
    default:
        return overrides_set(&options->asked, name, value, error);
    }
}

static const char *short_name(const char *argument) {
    for (const Option *option = option_table; option->name; option++)
        if (option->letter && strcmp(argument, (char[]){'-', option->letter, 0}) == 0)
            return option->name;
    return NULL;
}

/* Refuses an option's name after a single dash, or after the dashes of a word processor. */
static bool dashes_check(const char *argument, Error *error) {
    Text plain = {0};
    typography_to_ascii(argument, strcspn(argument, "="), &plain);
    const char *name = text_string(&plain) + strspn(text_string(&plain), "-");
    bool ok = name == text_string(&plain) || strncmp(argument, "--", 2) == 0 ||
              (!option_find(name, ~0u)) ||
              error_usage(error, "unknown option %s; did you mean --%s?", argument, name);
    text_free(&plain);
    return ok;
}

bool options_parse(Options *options, unsigned takes, int count, char **arguments, Error *error) {
    bool ended = false;
    for (int i = 0; i < count; i++) {
        const char *argument = arguments[i], *name = short_name(argument), *value = NULL;
        if (!ended && !dashes_check(argument, error))
            return false;
        if (ended || argument[0] != '-' || !argument[1]) {
            ARRAY_PUSH(options->operands, argument);
            continue;
        }
        if (strcmp(argument, "--") == 0) {
            ended = true;
            continue;
        }
        if (!name && argument[1] != '-')
            return error_usage(error, "unknown option %s", argument);
        if (!name) {
            size_t length = strcspn(argument + 2, "=");
            name = arena_text(&options->arena, argument + 2, length);
            value = argument[2 + length] ? argument + 3 + length : NULL;
        }
        const Option *option = option_find(name, takes);
        if (!option)
            return option_refuse(name, error);
        if (!value && option->type != OPTION_FLAG && i + 1 < count)
            value = arguments[++i];
        if (!option_set(options, option, name, value, error))
            return false;
    }
    return true;
}

void options_free(Options *options) {
    ARRAY_FREE(options->operands);
    overrides_free(&options->asked);
    arena_free(&options->arena);
}
