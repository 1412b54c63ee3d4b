/* Colouring by address. */
#pragma once

#include "kinds/affine/cut/piece.h"
#include "render/look.h"

/* Returns the colour of a piece that is given in camera space.
 *
 * Each map of its address is weighted by how much it shrinks the piece, from the size of the view
 * down. Levels larger than the view do not count, so colours are as varied at any depth as in the
 * whole picture, and they change smoothly during a zoom. Under `coloring tile` it has the flat
 * colour of the tile that it lies in. */
Vec3 piece_color(const Look *look, const Attractor *attractor, const Piece *piece,
                 bool perspective);

/* What the piece's address, and then the final maps, do to the colour coordinate of its walkers.
 * Levels that are more than `largest` times as wide as the view fade out likewise. */
ColorMapping piece_color_mapping(const Look *look, const Attractor *attractor, const Piece *piece,
                                 bool perspective, double largest);

/* That of its outermost map. It takes as long as the address is. */
double piece_visibility(const Graph *graph, const Piece *piece);
