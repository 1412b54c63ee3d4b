#include "engine/stored_options.h"

#include <string.h>

enum { STORED_OPTIONS_VERSION = 1, STORED_OPTIONS_MAX_LINES = 8192 };

void stored_options_write(Text *stored, const Scene *scene, const Overrides *asked) {
    text_printf(stored, "version %d\n", STORED_OPTIONS_VERSION);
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
        if (!settings_has(&asked->settings, id) && !(id == SETTING_PALETTE && custom_palette) &&
            !derived)
            continue;
        text_printf(stored, "%s ", setting_name(id));
        if (id == SETTING_PALETTE && custom_palette)
            palette_format(&scene->look.palette, stored);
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
    if (strcmp(line, "version") == 0)
        return strtol(value, NULL, 10) == STORED_OPTIONS_VERSION ||
               error_set(error, "this picture is from a newer Frond (its options have version %s)",
                         value);
    return !*line || overrides_set(asked, line, value, error);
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
