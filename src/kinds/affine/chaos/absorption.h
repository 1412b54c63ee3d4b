/* Absorption in a glow. A set of dimension above 2 has so many layers along each line of sight that
 * their light would add up to a flat fog. So each leaf of the cut is dimmed by those before it. */
#pragma once

#include "kinds/affine/cut/cut.h"

/* Returns, for free(), the logarithm of the part of each leaf's light that reaches the eye. */
double *absorption_find(const Scene *scene, const View *view, const Leaves *leaves);
