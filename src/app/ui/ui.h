/* Immediate-mode widgets for C, over Dear ImGui. The .cpp files of this folder are all of Frond's
 * C++.
 *
 * A pass describes the whole interface and takes one input event. Lengths are in points, which are
 * the pixels of an ordinary screen, from the window's top left. A label's part from "##" on is not
 * shown, and only tells widgets apart. A widget that returns a bool says that the user has used it.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct {
    double x, y;
} UiPoint;

typedef struct {
    double x, y, width, height;
} UiRect;

typedef uint32_t UiColor; /* 0xRRGGBBAA, in sRGB */

#define UI_TEXT 0xdee3edffu
#define UI_BRIGHT 0xf5f7fcffu
#define UI_DIM 0x9aa3b5ffu
#define UI_ACCENT 0x73e0b8ffu
#define UI_ALARM 0xff8c80ffu
#define UI_SURFACE 0x0e1118ffu

static inline UiColor ui_fade(UiColor color, double opacity) {
    return (color & ~0xffu) | (uint32_t)(opacity * (color & 0xffu));
}

typedef enum { UI_BODY, UI_SMALL, UI_BOLD, UI_TITLE, UI_MONO, UI_LARGE, UI_FONT_COUNT } UiFont;

/* Passes. */

typedef struct {
    int width, height; /* in pixels */
    double scale;      /* pixels a point */
    double seconds;    /* on any steady clock */
    bool has_pointer;
    double pointer[2]; /* in pixels */
    bool buttons[3];
    double wheel;
    int modifiers, key; /* GLFW's; the key is down for this pass only, or 0 */
    uint32_t character; /* or 0 */
} UiInput;

/* As shaders/ui.glsl reads it. Three make a triangle. */
typedef struct {
    float x, y;
    uint16_t u, v;
    uint32_t color;
} UiVertex;

typedef struct {
    int first, count; /* of the vertices */
    int clip[4];      /* left, top, right and bottom, in pixels */
    void *image;      /* as given to ui_draw_image, or NULL for the atlas */
} UiBatch;

/* It lasts until the next pass. */
typedef struct {
    const UiVertex *vertices;
    const UiBatch *batches;
    int vertex_count, batch_count;
    const unsigned char *atlas; /* RGBA, top row first */
    int atlas_width, atlas_height, atlas_version;
    const char *
        widgets; /* a line for each that is in sight: its middle and size in pixels, and its name */
} UiOutput;

/* A process has one interface at a time. Returns whether the system has fonts; without them text is
 * set in a small one of ImGui's. */
bool ui_open(void);
void ui_close(void);
void ui_begin(const UiInput *input);
UiOutput ui_end(void);

UiPoint ui_size(void);
double ui_scale(void);
/* Far outside the window if there is none. */
UiPoint ui_pointer(void);
/* Whether a widget has the pointer; whether a field or a popup takes the keys; whether any widget
 * is being dragged or typed in. */
bool ui_has_pointer(void);
bool ui_has_keys(void);
bool ui_is_busy(void);
bool ui_control_is_down(void);

/* Windows, which the user cannot move, and layout. */

enum { UI_PASSIVE = 1 /* the pointer goes through it */, UI_COMPACT = 2, UI_OPAQUE = 4 };

typedef struct {
    UiPoint at,
        pivot;    /* the pivot is a place in the window, from 0 to 1, that comes to lie there */
    UiPoint size; /* 0 along an axis fits the content */
    double max_height; /* 0 for none; beyond it the window scrolls */
    unsigned flags;
} UiWindow;

void ui_window_begin(const char *name, const UiWindow *window);
UiRect ui_window_end(void);
/* A part that scrolls, and leaves this much room below it. */
void ui_scroll_begin(const char *name, double room_below);
void ui_scroll_end(void);
/* Widgets up to its end have this name before their own. Those of a group are also laid out as one.
 */
void ui_scope_begin(const char *name);
void ui_scope_end(void);
void ui_group_begin(const char *name);
void ui_group_end(void);
void ui_disabled_begin(bool disabled);
void ui_disabled_end(void);

/* The next widget goes to the right of the last: at once, at this distance from the left of the
 * window or group, at its right edge, or only if one so wide still fits. */
void ui_same_line(void);
void ui_same_line_at(double x);
void ui_same_line_right(double width);
void ui_same_line_if_room(double width);
void ui_space(double height);
/* What is left of the window. */
UiRect ui_room(void);
/* These are about the widget before. */
bool ui_is_hovered(void);
void ui_tooltip(const char *text);

/* Widgets. Those with a value have their label on the left, and fill the row. */

/* Lines break at `wrap` points, at the window's edge for 0, and never for a negative one. */
void ui_text(UiFont font, UiColor color, double wrap, const char *text);
void ui_heading(const char *text);
/* Returns whether the cross beside it was clicked. */
bool ui_removable_heading(const char *text);
/* A heading that folds. Returns whether it is open. */
bool ui_section(const char *label, bool open_at_first);

typedef enum { UI_PLAIN, UI_QUIET, UI_CHOSEN, UI_PRIMARY } UiButtonStyle;

bool ui_button(const char *label, UiButtonStyle style);
double ui_button_width(const char *label);
bool ui_checkbox(const char *label, bool *value);
/* Ctrl and a click on either of these lets the user type the number. */
bool ui_slider(const char *label, double *value, double low, double high, int decimals);
bool ui_number(const char *label, double *value, double step_a_point);
/* Fit for a finger, with its label above. */
bool ui_large_slider(const char *label, double *value, double low, double high);
/* A swatch that opens a picker. */
bool ui_color(const char *label, UiColor *color);

/* A row of a list, a menu or a combo box, with a note on its right or NULL. */
bool ui_item(const char *label, const char *note, bool chosen);
/* Call the end only after a beginning that returned true. */
bool ui_combo_begin(const char *label, const char *shown);
void ui_combo_end(void);
void ui_popup_open(const char *name);
bool ui_popup_begin(const char *name);
/* A popup that hangs from the widget before. */
bool ui_menu_begin(const char *name);
void ui_popup_end(void);

/* Both return the text if the user has changed it, and otherwise NULL. It lasts until the next
 * call. */
typedef struct {
    const char *hint; /* shown while it is empty; or NULL */
    bool focus;       /* takes the keys now */
    bool entered;     /* becomes whether Enter was pressed */
} UiField;
const char *ui_field(const char *label, const char *text, UiField *field);
/* Numbered lines. A place is marked unless `line` is 0; both count from 1. */
const char *ui_text_area(const char *label, const char *text, double height, int line, int column);

/* Room for drawing of one's own. */
typedef struct {
    UiRect rect;
    bool visible, hovered, clicked, right_clicked;
} UiArea;

UiArea ui_area(const char *name, double width, double height);
/* The rectangle of the widget before. */
UiRect ui_last_rect(void);
/* Lists something that one draws among the output's widgets. */
void ui_name_place(const char *name, UiRect rect);

/* Drawing, in the current window, or outside any window behind them all. A `line` of 0 fills. */

void ui_draw_rect(UiRect rect, double radius, double line, UiColor color);
void ui_draw_circle(UiPoint center, double radius, double line, UiColor color);
/* Only a convex one can be filled. */
void ui_draw_path(const UiPoint *points, int count, bool closed, double line, UiColor color);
void ui_draw_gradient(UiRect rect, const UiColor *colors, int count);
/* The image has its bottom row first. */
void ui_draw_image(UiRect rect, double radius, void *image);
/* One line, placed as a window is. What is wider than `max_width` ends in an ellipsis. */
void ui_draw_text(UiFont font, UiColor color, UiPoint at, UiPoint pivot, double max_width,
                  const char *text);
double ui_text_width(UiFont font, const char *text);

#ifdef __cplusplus
}
#endif
