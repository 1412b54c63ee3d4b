/* Colour gradients: built in, listed as colours, or read from Fractint .map, GIMP .ggr and Ultra
 * Fractal .ugr files. */
#pragma once

#include "base/source.h"
#include "base/vector.h"

enum { PALETTE_SIZE = 256 };

/* Every entry is exact in 8-bit sRGB, so palette_format loses nothing. */
typedef struct {
    Vec3 colors[PALETTE_SIZE];
} Palette;

/* `spelling` is a built-in name, colours such as "#123 #f80 #fff" (evenly spaced, mixed in Oklab),
 * or the path of a file, which a colon and an entry may follow. */
bool palette_load(Palette *palette, const char *description, Error *error);

/* Reads a file, telling its format by the content. `entry` is NULL for the first. */
bool palette_parse(Palette *palette, const Source *source, const char *entry, Error *error);

/* Appends a list of colours that palette_load turns back into this palette. */
void palette_format(const Palette *palette, Text *text);

/* Interpolates; `position` is clamped to 0..1. */
Vec3 palette_at(const Palette *palette, double position);

/* The built-in palettes' names; NULL past the last. */
const char *palette_name(int index);
bool palette_is_builtin(const char *description);
