/* Affine maps of any dimension. They are kept in long doubles, so that after a projection tiles
 * still fit to the last digit of a double. */
#pragma once

#include "base/memory.h"

#include <stdbool.h>

enum { AIFS_MAX_DIMENSION = 32 };

/* A map of n dimensions is n rows of n + 1 numbers: each of the matrix, and then one of the shift.
 */
typedef long double Real;

static inline Real *map_row(Real *map, int n, int row) {
    return map + (ptrdiff_t)row * (n + 1);
}

static inline Real map_entry(const Real *map, int n, int row, int column) {
    return map[row * (n + 1) + column];
}

/* x -> kx. */
Real *map_scaling(Arena *arena, int n, Real k);
/* `inner` first, and then `outer`. */
Real *map_product(Arena *arena, int n, const Real *outer, const Real *inner);
/* Adds the matrices and the shifts. */
Real *map_sum(Arena *arena, int n, const Real *first, Real sign, const Real *second);
/* NULL if it is singular. */
Real *map_inverse(Arena *arena, int n, const Real *map);
