/* The part of the attractor that is closest to a point. */
#pragma once

#include "kinds/affine/cut/piece.h"

typedef struct {
    Piece piece;
    double distance; /* never too large, and short by about a tenth at most */
} Nearest;

/* Searches below the seeds, in their space. It stops at pieces of radius `finest`, and the piece's
 * trail goes into the arena. With `as_base` it passes over flat
 * pieces and the inside of primitives, which no address can name. If there is no piece the distance
 * is infinite. */
Nearest nearest_find(const Attractor *attractor, const Pieces *seeds, Vec3 point, double finest,
                     bool as_base, Arena *addresses);
