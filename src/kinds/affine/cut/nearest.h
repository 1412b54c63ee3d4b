/* The part of the attractor that is closest to a point. */
#pragma once

#include "kinds/affine/cut/piece.h"

typedef struct {
    Piece piece;
    double distance; /* a lower bound, which is short by about a tenth at most */
} Nearest;

/* Searches the seeds and their descendants, in the seeds' coordinates, down to pieces of radius
 * `finest`. The address of the result is stored in the arena. With `as_base` it skips flat pieces
 * and the parts of primitives, which no address can name. If there is no piece, the distance is
 * infinite. */
Nearest nearest_find(const Attractor *attractor, const Pieces *seeds, Vec3 point, double finest,
                     bool as_base, Arena *addresses);
