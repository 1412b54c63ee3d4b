/* The text and panels of labels, which fade and take any size. Lengths are in points, which are the
 * pixels of an ordinary screen, from the top left. */
#pragma once

#include "base/memory.h"
#include "gpu/programs.h"
#include "render/font.h"

typedef struct {
    float red, green, blue, opacity; /* sRGB */
} OverlayColor;

typedef struct {
    Face face;
    double size;
    OverlayColor color;
} TextStyle;

typedef struct {
    double x, y, width, height;
} OverlayRect;

/* As shaders/overlay.glsl reads it, in pixels. */
typedef struct {
    float x, y, width, height;
    float atlas_x, atlas_y; /* negative for a box */
    float radius, line;     /* a line of 0 fills the box */
    OverlayColor color;
} OverlayQuad;

typedef struct {
    Font *font;           /* NULL if there is none: then nothing is drawn */
    double width, height; /* of the window */
    double scale;         /* pixels a point */
    ARRAY(OverlayQuad) quads;
    Resource buffer;
} Canvas;

void canvas_open(Canvas *canvas);
void canvas_close(Canvas *canvas);

/* Starts a frame in a window of this many pixels. Later quads cover earlier ones. */
void canvas_begin(Canvas *canvas, int width, int height, double scale);
void canvas_draw(Canvas *canvas, Gpu *gpu);

void canvas_box(Canvas *canvas, OverlayRect area, double radius, OverlayColor color);
/* A dark, translucent box with a thin border. */
void canvas_panel(Canvas *canvas, OverlayRect area, double opacity);

/* These take one line of UTF-8, up to a line feed. Text that is wider than `max_width` ends in an
 * ellipsis. Both return the width. */
double canvas_measure(Canvas *canvas, const TextStyle *style, const char *text);
double canvas_text(Canvas *canvas, const TextStyle *style, double x, double baseline,
                   double max_width, const char *text);

/* Returns a copy for free() with line feeds put in, between words where possible, so that no line
 * is wider than `max_width`. */
char *canvas_wrap(Canvas *canvas, const TextStyle *style, double max_width, const char *text);

extern const Program canvas_programs[];
