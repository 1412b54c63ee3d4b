#include "app/viewer/hud.h"

#include "model/settings.h"
#include "platform/clock.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double NOTICE_SECONDS = 3;
static const double MARGIN = 14, PADDING = 14;

static const TextStyle title_style = {FACE_BOLD, 15, {0.96f, 0.97f, 0.99f, 1}};
static const TextStyle body_style = {FACE_PLAIN, 13, {0.87f, 0.89f, 0.93f, 1}};
static const TextStyle label_style = {FACE_PLAIN, 11, {0.62f, 0.66f, 0.74f, 1}};
static const TextStyle figure_style = {FACE_MONO, 13, {0.87f, 0.89f, 0.93f, 1}};
static const TextStyle heading_style = {FACE_BOLD, 12, {0.45f, 0.88f, 0.72f, 1}};
static const TextStyle key_style = {FACE_PLAIN, 12, {0.96f, 0.97f, 0.99f, 1}};
static const TextStyle alarm_style = {FACE_BOLD, 13, {1, 0.55f, 0.5f, 1}};

typedef struct {
    const char *keys; /* between bars; NULL for a heading */
    const char *meaning;
} HelpRow;

enum {
    HELP_ROWS = 16,
    LOCKED_ROWS = 9,
    HELP_COLUMN = 320,
    HELP_KEYS = 128,
    HELP_ROW = 26,
    HELP_PADDING = 26
};
enum {
    HELP_WIDTH = 2 * (HELP_COLUMN + HELP_PADDING),
    HELP_HEIGHT = HELP_ROWS * HELP_ROW + 2 * HELP_PADDING - 8
};

/* Each row with these keys stands for the next few settings that have one. */
static const char SETTING_KEYS[] = "";
enum { SETTINGS_A_ROW = HUD_SETTING_KEYS / 3 };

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
    {"H|I", "Help, readout"},
    {"Esc", "Quit"},
};

void hud_open(Hud *hud, bool quiet) {
    *hud = (Hud){.readout = true};
    canvas_open(&hud->canvas, quiet);
}

void hud_close(Hud *hud) {
    canvas_close(&hud->canvas);
    text_free(&hud->notice);
    text_free(&hud->error);
}

void hud_notify(Hud *hud, const char *format, ...) {
    char line[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(line, sizeof line, format, arguments);
    va_end(arguments);
    text_free(&hud->notice);
    text_printf(&hud->notice, "%s", line);
    hud->notice_until = clock_seconds() + NOTICE_SECONDS;
}

bool hud_expire(Hud *hud) {
    bool expired = hud->notice.length && clock_seconds() > hud->notice_until;
    if (expired)
        text_free(&hud->notice);
    return expired;
}

static void amount_format(char *text, size_t size, double amount) {
    static const char *const units[] = {"", "k", "M", "G", "T"};
    int unit = 0;
    for (; amount >= 999.5 && unit < COUNT_OF(units) - 1; unit++)
        amount /= 1000;
    snprintf(text, size, amount < 9.95 && amount > 0 ? "%.1f%s" : "%.0f%s", amount, units[unit]);
}

/* From the logarithm, since the zoom itself may be past the range of a double. */
static void zoom_format(char *text, size_t size, double log_zoom) {
    double digits = log_zoom / log(10), power = floor(digits + 0.002);
    if (digits > -2 && digits < 2.999)
        snprintf(text, size, "×%.3g", exp(log_zoom));
    else
        snprintf(text, size, "×%.1fe%.0f", pow(10, digits - power), power);
}

static void readout_draw(Canvas *canvas, const Readout *readout) {
    enum { FIGURES = 4, COLUMN = 70 };
    static const char *const labels[FIGURES] = {"frame", "samples", "per pixel", "zoom"};
    char figures[FIGURES][32] = {"at rest", "–"}, place[32];
    if (!readout->converged) {
        snprintf(figures[0], sizeof *figures, readout->frame_seconds < 0.1 ? "%.1f ms" : "%.0f ms",
                 1e3 * readout->frame_seconds);
        amount_format(figures[1], sizeof *figures, readout->samples);
    }
    amount_format(figures[2], sizeof *figures, readout->spp);
    zoom_format(figures[3], sizeof *figures, readout->log_zoom);
    snprintf(place, sizeof place, "%d / %d", readout->number, readout->count);
    double width = FIGURES * COLUMN, x = MARGIN + PADDING;
    double place_width = canvas_measure(canvas, &label_style, place);
    canvas_panel(canvas, (OverlayRect){MARGIN, MARGIN, width + 2 * PADDING, 80}, 0.8);
    canvas_text(canvas, &title_style, x, MARGIN + 26, width - place_width - 10, readout->title);
    canvas_text(canvas, &label_style, x + width - place_width, MARGIN + 26, width, place);
    for (int i = 0; i < FIGURES; i++) {
        canvas_text(canvas, &label_style, x + i * COLUMN, MARGIN + 48, COLUMN, labels[i]);
        canvas_text(canvas, &figure_style, x + i * COLUMN, MARGIN + 66, COLUMN + PADDING,
                    figures[i]);
    }
}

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

static void help_column_draw(Canvas *canvas, const HelpRow *rows, int count, double left,
                             double top) {
    SettingId next = 0;
    Text setting_keys = {0}, setting_names = {0};
    for (int i = 0; i < count && rows[i].meaning; i++) {
        HelpRow row = rows[i].keys == SETTING_KEYS
                          ? setting_keys_row(&next, &setting_keys, &setting_names)
                          : rows[i];
        double x = left, y = top + i * HELP_ROW;
        if (!row.keys) {
            canvas_text(canvas, &heading_style, x, y + 16, HELP_COLUMN, row.meaning);
            continue;
        }
        for (const char *keys = row.keys; *keys; keys += *keys == '|') {
            char key[32];
            keys += snprintf(key, sizeof key, "%.*s", (int)strcspn(keys, "|"), keys);
            double width = canvas_measure(canvas, &key_style, key),
                   cap = double_max(width + 12, 22);
            canvas_box(canvas, (OverlayRect){x, y, cap, 21}, 5, (OverlayColor){1, 1, 1, 0.13f});
            canvas_text(canvas, &key_style, x + (cap - width) / 2, y + 15, cap, key);
            x += cap + 4;
        }
        canvas_text(canvas, &body_style, left + HELP_KEYS, y + 15, HELP_COLUMN - HELP_KEYS + 16,
                    row.meaning);
    }
    text_free(&setting_keys);
    text_free(&setting_names);
}

static void help_draw(Canvas *canvas, bool perspective, bool locked) {
    OverlayRect area = {(canvas->width - HELP_WIDTH) / 2, (canvas->height - HELP_HEIGHT) / 2,
                        HELP_WIDTH, HELP_HEIGHT};
    canvas_panel(canvas, area, 0.9);
    double left = area.x + HELP_PADDING, top = area.y + HELP_PADDING - 4;
    help_column_draw(canvas, perspective ? perspective_help : flat_help, HELP_ROWS, left, top);
    help_column_draw(canvas, general_help, locked ? LOCKED_ROWS : HELP_ROWS,
                     left + HELP_COLUMN - 10, top);
}

static const char *line_next(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

static int line_count(const char *text) {
    int count = 0;
    for (; *text; text = line_next(text))
        count++;
    return count;
}

static const char *characters_skip(const char *text, int count) {
    for (; count > 0 && *text && *text != '\n'; count--)
        for (text++; (*text & 0xc0) == 0x80;)
            text++;
    return text;
}

/* The message is wrapped. The quoted line and its caret are not, but slide left together until the
 * caret is in sight. Returns the top of the panel. */
static double error_draw(Canvas *canvas, const char *error) {
    enum { LINE = 19 };
    double width = double_min(canvas->width - 2 * MARGIN, 820), max_width = width - 2 * PADDING - 8;
    const char *quoted = line_next(error), *caret = strrchr(quoted, '^');
    char *head = strndup(error, (size_t)(quoted - error));
    char *message = canvas_wrap(canvas, &alarm_style, max_width, head ? head : "");
    double height = LINE * (line_count(message) + line_count(quoted)) + 2 * PADDING - 4;
    OverlayRect area = {(canvas->width - width) / 2, canvas->height - MARGIN - height, width,
                        height};
    canvas_panel(canvas, area, 0.92);
    canvas_box(canvas, (OverlayRect){area.x + 9, area.y + 12, 3, height - 24}, 1.5,
               alarm_style.color);
    double x = area.x + PADDING + 8, y = area.y + PADDING - 7;
    for (const char *line = message; *line; line = line_next(line))
        canvas_text(canvas, &alarm_style, x, y += LINE, max_width, line);
    int columns = (int)(max_width / double_max(canvas_measure(canvas, &figure_style, "0"), 1));
    int hidden = caret ? (int)(caret - line_next(quoted)) - columns * 3 / 4 : 0;
    for (const char *line = quoted; *line; line = line_next(line)) {
        TextStyle style = figure_style;
        style.color = line == quoted ? style.color : alarm_style.color;
        canvas_text(canvas, &style, x, y += LINE, max_width, characters_skip(line, hidden));
    }
    free(message);
    free(head);
    return area.y;
}

static void notice_draw(Canvas *canvas, const char *notice, double bottom) {
    double width = double_min(canvas_measure(canvas, &body_style, notice),
                              canvas->width - 2 * (MARGIN + PADDING));
    double x = (canvas->width - width) / 2, y = bottom - MARGIN - 34;
    canvas_panel(canvas, (OverlayRect){x - PADDING, y, width + 2 * PADDING, 34}, 0.85);
    canvas_text(canvas, &body_style, x, y + 22, width, notice);
}

void hud_draw(Hud *hud, Window *window, const Readout *readout) {
    Canvas *canvas = &hud->canvas;
    /* In a small window everything shrinks to fit. */
    double width = hud->help ? HELP_WIDTH + 2 * MARGIN : 420;
    double height = hud->help ? HELP_HEIGHT + 2 * MARGIN : 240;
    canvas_begin(
        canvas, window->width, window->height,
        double_min(window->scale, double_min(window->width / width, window->height / height)));
    if (hud->readout && !(hud->help && canvas->height < HELP_HEIGHT + 200))
        readout_draw(canvas, readout);
    if (hud->help)
        help_draw(canvas, readout->perspective, hud->locked);
    double bottom = hud->error.length ? error_draw(canvas, hud->error.bytes) : canvas->height;
    if (hud->notice.length)
        notice_draw(canvas, hud->notice.bytes, bottom);
    canvas_draw(canvas, &window->gpu);
}
