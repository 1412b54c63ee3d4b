#include "app/show/label.h"

#include <string.h>

/* In points of a window that is this large, or larger along one side. */
enum { REFERENCE_WIDTH = 1000, REFERENCE_HEIGHT = 720, MARGIN = 28, PADDING = 16, MAX_WIDTH = 380 };
enum { TITLE_LINE = 26, CAPTION_LINE = 19, MAX_LINES = 8 };

static const double MIN_SCALE = 0.7; /* at which the caption can be read */

const char *label_title(const ShowItem *show_item) {
    return show_item->item->title ? show_item->item->title : show_item->document->input.model.title;
}

double label_scale(const Window *window) {
    return double_max(double_min((double)window->width / REFERENCE_WIDTH,
                                 (double)window->height / REFERENCE_HEIGHT),
                      MIN_SCALE);
}

typedef struct {
    TextStyle style;
    double line;
    char *text; /* wrapped */
} LabelParagraph;

/* Measures the paragraph, and draws it below `corner` unless that is NULL. Returns its height. */
static double paragraph_layout(Canvas *canvas, const LabelParagraph *paragraph,
                               const double *corner, double *width) {
    int count = 0;
    for (const char *line = paragraph->text; *line && count < MAX_LINES; count++) {
        *width = double_max(canvas_measure(canvas, &paragraph->style, line), *width);
        if (corner)
            canvas_text(canvas, &paragraph->style, corner[0],
                        corner[1] + (count + 0.76) * paragraph->line, MAX_WIDTH, line);
        line += strcspn(line, "\n");
        line += *line == '\n';
    }
    return count * paragraph->line;
}

void label_draw(Canvas *canvas, Window *window, const ShowItem *show_item, double opacity) {
    if (opacity <= 0)
        return;
    canvas_begin(canvas, window->width, window->height, label_scale(window));
    const char *caption = show_item->item->caption ? show_item->item->caption
                                                   : show_item->document->input.model.caption;
    const char *texts[] = {label_title(show_item), caption ? caption : ""};
    LabelParagraph paragraphs[] = {
        {{FACE_PLAIN, 20, {0.98f, 0.98f, 1, (float)opacity}}, TITLE_LINE},
        {{FACE_PLAIN, 13, {0.78f, 0.81f, 0.87f, (float)opacity}}, CAPTION_LINE}};
    double width = 0, height = 0,
           max_width = double_min(MAX_WIDTH, canvas->width - 2 * (MARGIN + PADDING));
    for (int i = 0; i < COUNT_OF(paragraphs); i++) {
        paragraphs[i].text = canvas_wrap(canvas, &paragraphs[i].style, max_width, texts[i]);
        height += paragraph_layout(canvas, &paragraphs[i], NULL, &width);
    }
    OverlayRect area = {MARGIN, canvas->height - MARGIN - height - 1.5 * PADDING,
                        width + 2 * PADDING, height + 1.5 * PADDING};
    bool shown = height > 0 && area.y > canvas->height / 2; /* it must not hide a tiny window */
    if (shown)
        canvas_panel(canvas, area, 0.78 * opacity);
    double corner[2] = {area.x + PADDING, area.y + 0.75 * PADDING};
    for (int i = 0; i < COUNT_OF(paragraphs); i++) {
        if (shown)
            corner[1] += paragraph_layout(canvas, &paragraphs[i], corner, &width);
        free(paragraphs[i].text);
    }
    canvas_draw(canvas, &window->gpu);
}
