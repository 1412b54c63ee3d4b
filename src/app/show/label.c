#include "app/show/label.h"

#include <string.h>

/* In points of a window that is this large, or larger along one side. */
enum { WALL_WIDTH = 1000, WALL_HEIGHT = 720, MARGIN = 28, PADDING = 16, ROOM = 380 };
enum { TITLE_LINE = 26, CAPTION_LINE = 19, MOST_LINES = 8 };

static const double SMALLEST_SCALE = 0.7; /* at which the caption can be read */

const char *label_title(const ShowItem *act) {
    return act->item->title ? act->item->title : act->document->input.model.title;
}

typedef struct {
    Pen pen;
    double line;
    char *text; /* wrapped */
} Block;

/* Measures the block, and draws it below `corner` unless that is NULL. Returns its height. */
static double block_set(Canvas *canvas, const Block *block, const double *corner, double *width) {
    int count = 0;
    for (const char *line = block->text; *line && count < MOST_LINES; count++) {
        *width = double_max(canvas_measure(canvas, &block->pen, line), *width);
        if (corner)
            canvas_text(canvas, &block->pen, corner[0], corner[1] + (count + 0.76) * block->line,
                        ROOM, line);
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return count * block->line;
}

void label_draw(Canvas *canvas, Window *window, const ShowItem *act, double opacity) {
    if (opacity <= 0)
        return;
    double scale =
        double_min((double)window->width / WALL_WIDTH, (double)window->height / WALL_HEIGHT);
    canvas_begin(canvas, window->width, window->height, double_max(scale, SMALLEST_SCALE));
    const char *caption =
        act->item->caption ? act->item->caption : act->document->input.model.caption;
    const char *texts[] = {label_title(act), caption ? caption : ""};
    Block blocks[] = {{{FACE_PLAIN, 20, {0.98f, 0.98f, 1, (float)opacity}}, TITLE_LINE},
                      {{FACE_PLAIN, 13, {0.78f, 0.81f, 0.87f, (float)opacity}}, CAPTION_LINE}};
    double width = 0, height = 0, room = double_min(ROOM, canvas->width - 2 * (MARGIN + PADDING));
    for (int i = 0; i < COUNT_OF(blocks); i++) {
        blocks[i].text = canvas_wrap(canvas, &blocks[i].pen, room, texts[i]);
        height += block_set(canvas, &blocks[i], NULL, &width);
    }
    Area area = {MARGIN, canvas->height - MARGIN - height - 1.5 * PADDING, width + 2 * PADDING,
                 height + 1.5 * PADDING};
    bool shown = height > 0 && area.y > canvas->height / 2; /* it must not hide a tiny window */
    if (shown)
        canvas_panel(canvas, area, 0.78 * opacity);
    double corner[2] = {area.x + PADDING, area.y + 0.75 * PADDING};
    for (int i = 0; i < COUNT_OF(blocks); i++) {
        if (shown)
            corner[1] += block_set(canvas, &blocks[i], corner, &width);
        free(blocks[i].text);
    }
    canvas_draw(canvas, &window->gpu);
}
