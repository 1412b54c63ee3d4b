#include "app/viewer/hud.h"

#include "platform/clock.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const double NOTICE_SECONDS = 3, PADDING = 14, MAX_MESSAGE_WIDTH = 820;

void hud_close(Hud *hud) {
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

static void readout_describe(const Readout *readout, double top) {
    enum { FIGURES = 4, COLUMN = (HUD_READOUT_WIDTH - 28) / FIGURES };
    static const char *const labels[FIGURES] = {"frame", "samples", "per pixel", "zoom"};
    char figures[FIGURES][32] = {"at rest", "–"}, place[32] = "";
    if (!readout->converged) {
        snprintf(figures[0], sizeof *figures, readout->frame_seconds < 0.1 ? "%.1f ms" : "%.0f ms",
                 1e3 * readout->frame_seconds);
        amount_format(figures[1], sizeof *figures, readout->samples);
    }
    amount_format(figures[2], sizeof *figures, readout->spp);
    zoom_format(figures[3], sizeof *figures, readout->log_zoom);
    if (readout->number)
        snprintf(place, sizeof place, "%d / %d", readout->number, readout->count);
    ui_window_begin("readout", &(UiWindow){{HUD_MARGIN, top}, .flags = UI_PASSIVE});
    UiRect area = ui_area("figures", FIGURES * COLUMN, 56).rect;
    const UiPoint left = {0, 0.5}, right = {1, 0.5};
    ui_draw_text(UI_TITLE, UI_BRIGHT, (UiPoint){area.x, area.y + 8}, left,
                 area.width - ui_text_width(UI_SMALL, place) - 10, readout->title);
    ui_draw_text(UI_SMALL, UI_DIM, (UiPoint){area.x + area.width, area.y + 9}, right, area.width,
                 place);
    for (int i = 0; i < FIGURES; i++) {
        ui_draw_text(UI_SMALL, UI_DIM, (UiPoint){area.x + i * COLUMN, area.y + 31}, left, COLUMN,
                     labels[i]);
        ui_draw_text(UI_MONO, UI_TEXT, (UiPoint){area.x + i * COLUMN, area.y + 49}, left,
                     COLUMN + PADDING, figures[i]);
    }
    ui_window_end();
}

static const char *line_next(const char *text) {
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

static const char *characters_skip(const char *text, int count) {
    for (; count > 0 && *text && *text != '\n'; count--)
        for (text++; (*text & 0xc0) == 0x80;)
            text++;
    return text;
}

/* The message is wrapped. The quoted line and its caret are not, but slide left together until the
 * caret is in sight. Returns the top of the window. */
static double error_describe(const char *error, UiPoint at, double width) {
    const char *quoted = line_next(error), *caret = strrchr(quoted, '^');
    Text line = {0};
    text_add(&line, error, strcspn(error, "\n"));
    ui_window_begin("error", &(UiWindow){at, {0.5, 1}, {width}, .flags = UI_PASSIVE});
    ui_text(UI_BOLD, UI_ALARM, width - 2 * PADDING, line.bytes);
    int columns = (int)(width / double_max(ui_text_width(UI_MONO, "0"), 1));
    int hidden = caret ? (int)(caret - line_next(quoted)) - columns * 3 / 4 : 0;
    for (const char *rest = quoted; *rest; rest = line_next(rest)) {
        UiRect row = ui_area("quoted", width - 2 * PADDING, 12).rect;
        ui_draw_text(UI_MONO, rest == quoted ? UI_TEXT : UI_ALARM, (UiPoint){row.x, row.y},
                     (UiPoint){0}, row.width, characters_skip(rest, hidden));
    }
    text_free(&line);
    return ui_window_end().y;
}

double hud_scale(const Hud *hud, const Window *window, double width) {
    double height = hud->help ? 450 : 240;
    width = double_max(width, hud->help ? key_help_width(hud->scope) : 420);
    double fitting = double_min(window->width / width, window->height / height);
    return double_min(window->scale, double_max(floor(16 * fitting), 3) / 16);
}

void hud_describe(const Hud *hud, UiRect room) {
    if (hud->readout && hud->figures.count)
        readout_describe(&hud->figures, room.y + HUD_MARGIN);
    double width = double_min(room.width - 2 * HUD_MARGIN, MAX_MESSAGE_WIDTH);
    UiPoint at = {room.x + room.width / 2, room.y + room.height - HUD_MARGIN};
    if (hud->error.length && width > 4 * PADDING)
        at.y = error_describe(hud->error.bytes, at, width) - HUD_MARGIN / 2.0;
    if (hud->notice.length) {
        ui_window_begin("notice", &(UiWindow){at, {0.5, 1}, .flags = UI_PASSIVE});
        ui_text(UI_BODY, UI_TEXT, double_max(width - 2 * PADDING, 100), hud->notice.bytes);
        ui_window_end();
    }
    if (hud->help)
        key_help_describe(hud->scope, hud->figures.perspective);
}
