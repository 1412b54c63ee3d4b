/* Absorption in a glow. A set of dimension above 2 has so many layers along each line of sight that
 * their light would add up to a flat fog. So each leaf of the cut is dimmed by what lies before it.
 */
#pragma once

#include "kinds/affine/cut/cut.h"

/* The part of the light that reaches the eye, on a grid over the whole picture and in shells about
 * the eye. Zero is empty. */
typedef struct {
    ARRAY(float) transmittances; /* by row, column and shell */
    int columns, rows, shells;
    double cells_per_unit, shells_per_octave;
    double half_width, half_height, nearest; /* in camera space */
} Absorption;

/* The leaves are a cut of the view's whole picture. `fineness` is 1, or less in a hurry. */
void absorption_fill(Absorption *absorption, const Scene *scene, const View *view,
                     const Leaves *leaves, double fineness);
void absorption_free(Absorption *absorption);

/* The mean over any piece in that camera's space, so that the tiles of a picture agree. */
double absorption_transmittance(const Absorption *absorption, const Attractor *attractor,
                                const Piece *piece);
