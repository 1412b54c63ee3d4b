#include "app/viewer/key_help.h"

#include "app/ui/ui.h"
#include "model/settings.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *keys; /* between bars; NULL for a heading */
    const char *meaning;
} HelpRow;

enum { HELP_ROWS = 16, LOCKED_ROWS = 9, COLUMN = 330, KEYS_WIDTH = 128, ROW = 25 };

/* Each row with these keys stands for the next few settings that have one. */
static const char SETTING_KEYS[] = "";
enum { SETTINGS_A_ROW = HELP_SETTING_KEYS / 3 };

static const HelpRow flat_help[HELP_ROWS] = {
    {NULL, "Move"},
    {"Drag", "Pan"},
    {"Wheel", "Zoom to the cursor"},
    {"W|A|S|D", "Pan"},
    {"←|↑|↓|→", "Pan"},
    {"+|−", "Zoom in, out"},
    {"Q|E", "Roll"},
    {"Shift", "Faster"},
    {"U", "Autopilot"},
    {"R|Home", "Back to the start"},
    {"Click", "Mandelbrot: its Julia set"},
    {"Backspace", "Back from there"},
};

static const HelpRow perspective_help[HELP_ROWS] = {
    {NULL, "Move"},
    {"Drag", "Orbit"},
    {"Right drag", "Look around"},
    {"Shift|Drag", "Pan"},
    {"Wheel", "Zoom to the cursor"},
    {"W|A|S|D", "Fly"},
    {"Space|C", "Rise, sink"},
    {"←|↑|↓|→", "Look around"},
    {"+|−", "Zoom in, out"},
    {"Q|E", "Roll"},
    {"Shift", "Faster"},
    {"Tab", "Capture the mouse"},
    {"U", "Autopilot"},
    {"R|Home", "Back to the start"},
};

static const HelpRow general_help[HELP_ROWS] = {
    {NULL, "Change (Shift goes back)"},
    {"N|PgDn|PgUp", "Next, previous model"},
    {SETTING_KEYS, ""},
    {SETTING_KEYS, ""},
    {SETTING_KEYS, ""},
    {"Z|T", "Slice, move it"},
    {",|.", "Previous, next step"},
    {"L", "Choose a let"},
    {"[|]", "Lower, raise it"},
    {NULL, "Save"},
    {"X|F12", "Save a screenshot"},
    {"V", "Save the view as a model"},
    {NULL, "Window"},
    {"F|F11", "Fullscreen"},
    {"H|I", "Help, panels"},
    {"Esc", "Quit"},
};

static const HelpRow editing_help[HELP_ROWS] = {
    {NULL, "Edit"},
    {"F2", "Editing on, off"},
    {"Drag", "Move a map's piece"},
    {"Ctrl|Drag", "Snap, or do not"},
    {"Delete", "Delete the map"},
    {"Ctrl|Z", "Undo"},
    {"Ctrl|Y", "Redo"},
    {NULL, "Files"},
    {"Ctrl|S", "Save"},
    {"Ctrl|Shift|S", "Save as"},
    {"Ctrl|N", "New"},
    {"Ctrl|O", "Open"},
    {"Ctrl|V", "Paste a model"},
    {"F3", "Gallery"},
};

/* Describes the next settings that have keys, from `*next` on. */
static HelpRow setting_keys_row(SettingId *next, Text *keys, Text *meaning) {
    keys->length = meaning->length = 0;
    for (int count = 0; *next < SETTING_COUNT && count < SETTINGS_A_ROW; ++*next) {
        const Setting *setting = &setting_table[*next];
        if (!setting->key)
            continue;
        text_printf(keys, "%s%c", count ? "|" : "", setting->key);
        text_printf(meaning, "%s%c%s", count ? ", " : "",
                    count ? *setting->name : toupper(*setting->name), setting->name + 1);
        count++;
    }
    return (HelpRow){text_string(keys), text_string(meaning)};
}

static void row_draw(HelpRow row, UiPoint at) {
    const UiPoint left = {0, 0.5}, middle = {0.5, 0.5};
    if (!row.keys) {
        ui_draw_text(UI_BOLD, UI_ACCENT, at, left, COLUMN, row.meaning);
        return;
    }
    ui_draw_text(UI_BODY, UI_TEXT, (UiPoint){at.x + KEYS_WIDTH, at.y}, left,
                 COLUMN - KEYS_WIDTH + 10, row.meaning);
    for (const char *keys = row.keys; *keys; keys += *keys == '|') {
        char key[32];
        keys += snprintf(key, sizeof key, "%.*s", (int)strcspn(keys, "|"), keys);
        double cap = double_max(ui_text_width(UI_SMALL, key) + 12, 22);
        ui_draw_rect((UiRect){at.x, at.y - 10, cap, 20}, 5, 0, 0xffffff21);
        ui_draw_text(UI_SMALL, UI_BRIGHT, (UiPoint){at.x + cap / 2, at.y}, middle, cap, key);
        at.x += cap + 4;
    }
}

static void column_draw(const char *name, const HelpRow *rows, int count) {
    UiRect area = ui_area(name, COLUMN, HELP_ROWS * ROW).rect;
    SettingId next = 0;
    Text keys = {0}, names = {0};
    for (int i = 0; i < count && rows[i].meaning; i++)
        row_draw(rows[i].keys == SETTING_KEYS ? setting_keys_row(&next, &keys, &names) : rows[i],
                 (UiPoint){area.x, area.y + (i + 0.5) * ROW});
    text_free(&keys);
    text_free(&names);
}

double key_help_width(HelpScope scope) {
    return (scope == HELP_EDITOR ? 3 : 2) * (COLUMN + 6) + 50;
}

void key_help_describe(HelpScope scope, bool perspective) {
    ui_window_begin("help", &(UiWindow){{ui_size().x / 2, ui_size().y / 2},
                                        {0.5, 0.5},
                                        .flags = UI_PASSIVE | UI_OPAQUE});
    column_draw("move", perspective ? perspective_help : flat_help, HELP_ROWS);
    ui_same_line();
    column_draw("change", general_help, scope == HELP_LOCKED ? LOCKED_ROWS : HELP_ROWS);
    if (scope == HELP_EDITOR) {
        ui_same_line();
        column_draw("edit", editing_help, HELP_ROWS);
    }
    ui_window_end();
}
