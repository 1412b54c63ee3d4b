/* Smooth rectangles and numerals, drawn on the host into one window of a picture. Places are pixels
 * from the bottom left of the whole picture. */
#pragma once

#include "render/view.h"

typedef struct {
    Box window;
    float (*pixels)[4]; /* linear light times opacity, bottom row first; for free() */
} Sheet;

typedef struct {
    Vec3 color;
    double opacity;
} Ink;

Sheet sheet_new(Box window);

/* The opacity goes from the part `foot` of the ink's at the bottom to all of it at the top. */
void sheet_fill(Sheet *sheet, Vec3 low, Vec3 high, Ink ink, double foot);

/* Writes digits and `. - + e %`, `size` pixels high, with the middle of their height at the place.
 * `anchor` is the part of their width that lies to its left. */
void sheet_write(Sheet *sheet, const char *text, Vec3 place, double size, double anchor, Ink ink);
double sheet_measure(const char *text, double size);
