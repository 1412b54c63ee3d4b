/* Colouring by address. */
#pragma once

#include "kinds/affine/cut/piece.h"
#include "render/look.h"

/* The colour of a piece in camera space.
 *
 * Each map of its address counts by how much it shrinks the piece, from the size of the view down.
 * Larger levels do not count, so colours are as rich at any depth as in the whole picture, and they
 * change smoothly on the way. */
Vec3 piece_color(const Look *look, const Attractor *attractor, const Piece *piece,
                 bool perspective);
