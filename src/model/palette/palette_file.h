/* The readers behind palette_parse. */
#pragma once

#include "model/palette/palette.h"
#include "model/reading/names.h"

/* The nearest colour that 8-bit sRGB holds. */
Vec3 palette_round(Vec3 color);

/* Spaces `count` colours evenly, at least one, and mixes them in Oklab. */
void palette_spread(Palette *palette, const Vec3 *colors, int count);

/* A colour in sRGB, at a place among a palette's entries. */
typedef struct {
    double index;
    Vec3 color;
} PaletteStop;

typedef ARRAY(PaletteStop) PaletteStops;

/* Mixes at least one stop in sRGB, as flame programs do, round a circle of `period` entries. It
 * sorts the stops. */
void palette_from_stops(Palette *palette, PaletteStops *stops, double period);

/* Fractint's .map: "R G B" on each line. A short map is stretched, 6-bit data is brought to full
 * range, and a black first colour that stands apart from the rest is left out as the background. */
bool palette_parse_map(Palette *palette, const Source *source, Error *error);

/* GIMP's .ggr. Opacity is ignored. */
bool palette_is_ggr(const Source *source);
bool palette_parse_ggr(Palette *palette, const Source *source, Error *error);

/* Ultra Fractal's .ugr, which Apophysis also calls .gradient. Opacity and smoothing are ignored. */
bool palette_is_ugr(const Source *source);
bool palette_list_ugr(const Source *source, Arena *arena, Names *names, Error *error);
bool palette_parse_ugr(Palette *palette, const Source *source, const char *entry, Error *error);
