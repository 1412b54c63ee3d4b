#include "app/editor/palette_panel.h"

#include "app/editor/colors.h"

#include <stdio.h>
#include <string.h>

enum { MAX_STOPS = 8, SAMPLED_STOPS = 7, BAR_COLORS = 64 };

/* Evenly spaced. */
typedef struct {
    Vec3 colors[MAX_STOPS];
    int count;
} SwatchRow;

static SwatchRow stops_sample(const Palette *palette, int count) {
    SwatchRow stops = {.count = count};
    for (int i = 0; i < count; i++)
        stops.colors[i] = palette_at(palette, i / (count - 1.0));
    return stops;
}

/* A short list of colours is taken as it is, and any other palette is sampled. */
static SwatchRow stops_find(const char *description, const Palette *palette) {
    SwatchRow stops = {0};
    for (const char *at = description; *(at += strspn(at, " ")); at += strcspn(at, " "))
        if (stops.count == MAX_STOPS ||
            !color_parse(at, strcspn(at, " "), &stops.colors[stops.count++]))
            return stops_sample(palette, SAMPLED_STOPS);
    return stops.count > 1 ? stops : stops_sample(palette, SAMPLED_STOPS);
}

static void palette_propose(Workspace *workspace, const char *description) {
    Settings settings = {.palette = description};
    settings_mark(&settings, SETTING_PALETTE);
    workspace_propose_setting(workspace, &settings, SETTING_PALETTE);
}

static void stops_propose(Workspace *workspace, const SwatchRow *stops) {
    Text list = {0};
    for (int i = 0; i < stops->count; i++) {
        char digits[8];
        color_format(stops->colors[i], digits);
        text_printf(&list, "%s%s", i ? " " : "", digits);
    }
    palette_propose(workspace, list.bytes);
    text_free(&list);
}

static void bar_draw(const Palette *palette, UiRect rect) {
    UiColor colors[BAR_COLORS];
    for (int i = 0; i < BAR_COLORS; i++)
        colors[i] = color_to_ui(palette_at(palette, i / (BAR_COLORS - 1.0)));
    ui_draw_gradient(rect, colors, BAR_COLORS);
}

static void presets_describe(Workspace *workspace, const char *description) {
    if (!ui_combo_begin("Palette", palette_is_builtin(description) ? description
                                   : *description                  ? "its own"
                                                                   : "default"))
        return;
    for (int i = 0; palette_name(i); i++) {
        Palette palette;
        if (ui_item(palette_name(i), NULL, strcmp(palette_name(i), description) == 0))
            palette_propose(workspace, palette_name(i));
        UiRect row = ui_last_rect();
        if (palette_load(&palette, palette_name(i), &(Error){0}))
            bar_draw(&palette, (UiRect){row.x + row.width / 2, row.y + 5, row.width / 2 - 4,
                                        row.height - 10});
    }
    ui_combo_end();
}

/* Of all its colours, so that a flame's palette loses nothing. */
static void palette_reverse(Workspace *workspace, const Palette *palette, SwatchRow stops,
                            bool listed) {
    Palette reversed;
    SwatchRow turned = stops;
    for (int i = 0; i < PALETTE_SIZE; i++)
        reversed.colors[i] = palette->colors[PALETTE_SIZE - 1 - i];
    for (int i = 0; i < stops.count; i++)
        turned.colors[i] = stops.colors[stops.count - 1 - i];
    Text list = {0};
    palette_format(&reversed, &list);
    if (listed)
        stops_propose(workspace, &turned);
    else
        palette_propose(workspace, list.bytes);
    text_free(&list);
}

void palette_panel_describe(Workspace *workspace) {
    const Scene *scene = &workspace_document(workspace)->scene;
    const Palette *palette = &scene->look.given_palette;
    const char *description = scene->settings.palette ? scene->settings.palette : "";
    presets_describe(workspace, description);
    ui_group_begin("palette");
    bar_draw(palette, ui_area("bar", ui_room().width, 16).rect);
    SwatchRow stops = stops_find(description, palette);
    double room = ui_room().width, swatch = 0;
    for (int i = 0; i < stops.count; i++) {
        char label[32];
        snprintf(label, sizeof label, "##stop %d", i + 1);
        if (i)
            ui_same_line_at((room - swatch) * i / (stops.count - 1));
        if (color_describe(label, &stops.colors[i]))
            stops_propose(workspace, &stops);
        swatch = ui_last_rect().width;
    }
    for (int more = -1; more <= 1; more += 2) {
        ui_disabled_begin(stops.count + more < 2 || stops.count + more > MAX_STOPS);
        if (ui_button(more < 0 ? "Fewer" : "More", UI_PLAIN)) {
            SwatchRow resampled = stops_sample(palette, stops.count + more);
            stops_propose(workspace, &resampled);
        }
        ui_disabled_end();
        ui_same_line();
    }
    if (ui_button("Reverse", UI_PLAIN))
        palette_reverse(workspace, palette, stops,
                        strlen(description) <= MAX_STOPS * sizeof "#123456");
    ui_group_end();
}
