/* The colours of a picture. */
#pragma once

#include "kinds/affine/cut/piece.h"
#include "model/palette/palette.h"

typedef struct {
    Palette palette;
    Vec3 background;
    double opacity;      /* of the background */
    int background_kind; /* BACKGROUND_DARK, BACKGROUND_LIGHT or BACKGROUND_CLEAR */
    Coloring coloring;
    double gain, bloom, stroke;
    /* A tint for each edge: a place in the palette (in x), or an Oklab colour. */
    Vec3 *tints;
    Vec3 mean_tint;
    bool tints_are_places;
} Look;

/* `graph` is NULL for a model that has none. Tints live in the arena. */
bool look_make(Look *look, const Settings *settings, const Graph *graph, Arena *arena,
               Error *error);

/* The colour of a piece in camera space.
 *
 * Each map of its address counts by how much it shrinks the piece, from the size of the view down.
 * Larger levels do not count, so colours are as rich at any depth as in the whole picture, and they
 * change smoothly on the way. */
Vec3 look_color(const Look *look, const Attractor *attractor, const Piece *piece, bool perspective);
