/* The colours of a picture. */
#pragma once

#include "layouts.h"
#include "model/graph.h"
#include "model/palette/palette.h"
#include "model/settings.h"

typedef struct {
    Palette palette;
    Palette given_palette; /* before any darkening; this is the one to save */
    Vec3 background;
    double opacity;      /* of the background */
    int background_kind; /* BACKGROUND_DARK, BACKGROUND_LIGHT or BACKGROUND_CLEAR */
    Coloring coloring;
    double gain, bloom, stroke;
    bool darkened; /* its pale colours were darkened for a light background */
    bool filmic;   /* the picture has light of any brightness, and needs a tone curve */
    bool flame_tone, palette_steps;
    ColorBlend
        *blends; /* for each map; one that the model gives none has its place in the palette */
    /* A tint for each edge: a position in the palette (in x), or an Oklab colour. */
    Vec3 *tints;
    Vec3 mean_tint;
    bool tints_are_places;
} Look;

/* The highest luminance at which a thin mark still shows on paper. */
#define MAX_PAPER_LUMINANCE 0.33

/* `graph` is NULL for a model that has none. Tints live in the arena. The settings have their
 * defaults filled in, and get the colouring that the model's own colours imply. */
bool look_make(Look *look, Settings *settings, const Graph *graph, bool solid, Arena *arena,
               Error *error);

/* A colour as densities sum it: linear, or under flame tone mapping as it is displayed. */
Vec3 look_summed_color(const Look *look, Vec3 color);
/* The same for a position in the palette. */
Vec3 look_position_color(const Look *look, double position);
/* The same for evenly spaced positions, as shaders read them. */
void look_pack_colors(const Look *look, uint32_t words[PACKED_COLORS]);
