/* Text and panels over a picture. Lengths are in points, which are the pixels of an ordinary
 * screen, from the top left. */
#pragma once

#include "base/memory.h"
#include "gpu/programs.h"
#include "render/font.h"

typedef struct {
    float red, green, blue, opacity; /* sRGB */
} Ink;

typedef struct {
    Face face;
    double size;
    Ink ink;
} Pen;

typedef struct {
    double x, y, width, height;
} Area;

/* As shaders/overlay.glsl reads it, in pixels. */
typedef struct {
    float x, y, width, height;
    float atlas_x, atlas_y; /* negative for a box */
    float radius, line;     /* a line of 0 fills the box */
    Ink ink;
} Shape;

typedef struct {
    Font *font;           /* NULL if there is none: then nothing is drawn */
    double width, height; /* of the window */
    double scale;         /* pixels a point */
    ARRAY(Shape) shapes;
    Resource buffer;
} Canvas;

/* Warns if there is no font, unless `quiet`. */
void canvas_open(Canvas *canvas, bool quiet);
void canvas_close(Canvas *canvas);

/* Starts a frame in a window of this many pixels. Later shapes cover earlier ones. */
void canvas_begin(Canvas *canvas, int width, int height, double scale);
void canvas_draw(Canvas *canvas, Gpu *gpu);

void canvas_box(Canvas *canvas, Area area, double radius, Ink ink);
/* Dark translucent glass with a fine rim. */
void canvas_panel(Canvas *canvas, Area area, double opacity);

/* These take one line of UTF-8, up to a line feed. Text that is wider than `room` ends in an
 * ellipsis. Both return the width. */
double canvas_measure(Canvas *canvas, const Pen *pen, const char *text);
double canvas_text(Canvas *canvas, const Pen *pen, double x, double baseline, double room,
                   const char *text);

/* Returns a copy for free() with line feeds put in, between words where possible, so that no line
 * is wider than `room`. */
char *canvas_wrap(Canvas *canvas, const Pen *pen, double room, const char *text);

extern const Program canvas_programs[];
