#include "engine/stored_options.h"

#include <string.h>

enum { STORED_OPTIONS_VERSION = 2, STORED_OPTIONS_MAX_LINES = 8192 };

/* Version 2 has other defaults for these. In version 1 each is 0, and the light is the lamp. */
static const SettingId LOOK_SETTINGS[] = {SETTING_LIGHT, SETTING_ABSORPTION, SETTING_DARKEN};

void settings_keep_first_look(Settings *settings) {
    bool world = settings_need_world_light(settings);
    for (int i = 0; i < COUNT_OF(LOOK_SETTINGS); i++)
        if (LOOK_SETTINGS[i] != SETTING_LIGHT || !world)
            settings_mark(settings, LOOK_SETTINGS[i]);
}

bool stored_options_are_first(const char *stored) {
    return strncmp(stored, "version 1\n", strlen("version 1\n")) == 0;
}

/* A picture that version 1 can describe is stored in it, so that its shards and checkpoints fit
 * those of earlier releases. */
void stored_options_write(Text *stored, const Scene *scene, const Overrides *asked) {
    bool first = !scene->lighting.on && !scene->absorbs && !scene->look.darkened;
    Settings given = asked->settings;
    for (int i = 0; i < COUNT_OF(LOOK_SETTINGS) && first; i++)
        settings_drop(&given, LOOK_SETTINGS[i]);
    text_printf(stored, "version %d\n", first ? 1 : STORED_OPTIONS_VERSION);
    if (scene->model->entry)
        text_printf(stored, "entry %s\n", scene->model->entry);
    for (int i = 0; i < asked->lets.count; i++) {
        text_printf(stored, "set %s=", asked->lets.items[i].name);
        text_add_number(stored, asked->lets.items[i].value);
        text_printf(stored, "\n");
    }
    const char *palette = scene->settings.palette;
    bool custom_palette = palette && !palette_is_builtin(palette);
    for (SettingId id = 0; id < SETTING_COUNT; id++) {
        bool derived = id == SETTING_STEPS &&
                       scene->stepping == STEPPING_GENERATIONS; /* the default may change */
        derived |= id == SETTING_SKY && scene->lighting.sky.panorama.pixels; /* as it was found */
        if (!settings_has(&given, id) && !(id == SETTING_PALETTE && custom_palette) && !derived)
            continue;
        text_printf(stored, "%s ", setting_name(id));
        if (id == SETTING_PALETTE && custom_palette)
            palette_format(&scene->look.given_palette, stored);
        else if (id == SETTING_ADDRESS && scene->model->kind->format_address)
            scene->model->kind->format_address(scene, stored);
        else
            settings_format(derived ? &scene->settings : &asked->settings, id, stored);
        text_printf(stored, "\n");
    }
}

static bool stored_options_line(char *line, Overrides *asked, Error *error) {
    char *value = line + strcspn(line, " ");
    if (*value)
        *value++ = '\0';
    if (strcmp(line, "version") != 0)
        return !*line || overrides_set(asked, line, value, error);
    long version = strtol(value, NULL, 10);
    if (version == 1)
        settings_keep_first_look(&asked->settings);
    return (version >= 1 && version <= STORED_OPTIONS_VERSION) ||
           error_set(error, "this picture is from a newer Frond (its options have version %s)",
                     value);
}

bool stored_options_read(const Source *stored, Overrides *asked, Error *error) {
    char *text = arena_text(&asked->arena, stored->text, stored->length);
    for (size_t at = 0, length, lines = 0; at < stored->length; at += length + 1) {
        if (++lines > STORED_OPTIONS_MAX_LINES)
            return source_error(stored, at, error,
                                "the stored options are past the limit of %d lines",
                                STORED_OPTIONS_MAX_LINES);
        length = strcspn(text + at, "\n");
        text[at + length] = '\0';
        if (!stored_options_line(text + at, asked, error))
            return source_error(stored, at, error, "%s", error->message);
    }
    return true;
}
