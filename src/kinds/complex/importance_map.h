/* The importance map that makes inverse iteration cover a Julia set evenly.
 *
 * A fair coin gives the harmonic measure, which all but misses the inner folds. An even measure of
 * dimension s gives each preimage w of z the weight |2w|^-s. A walker follows it if it picks w in
 * proportion to h(w), where h(z) is the sum of |2w|^-s h(w) over both: Doob's transform of Ruelle's
 * transfer operator. Such an h exists when s is the set's dimension (Bowen). Errors in h only
 * change the picture's brightness: every preimage of a point of the set is on the set. */
#pragma once

#include "base/vector.h"

enum { IMPORTANCE_SIDE = 256 };

/* Returns h on a square grid from -reach to reach, bottom row first, for free(). */
float *importance_map_make(Vec3 c, double reach);
