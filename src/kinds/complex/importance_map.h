/* The importance map that makes inverse iteration cover a Julia set evenly.
 *
 * A fair coin gives the harmonic measure, which all but misses the inner folds. An even measure of
 * dimension s gives each preimage w of z the weight |2w|^-s. A walker follows it if it picks w in
 * proportion to h(w), where h(z) is the sum of |2w|^-s h(w) over both: Doob's transform of Ruelle's
 * transfer operator. Such an h exists when s is the set's dimension (Bowen). Errors in h only
 * change the picture's brightness: every preimage of a point of the set is on the set. */
#pragma once

#include "base/vector.h"
#include "gpu/programs.h"
#include "gpu/resource.h"

/* Makes `map` an image of h on a square grid from -reach to reach. A GPU computes it, and nothing
 * waits for that. With a software renderer the host does. */
void importance_map_make(Gpu *gpu, Resource *map, Vec3 c, double reach);

extern const Program importance_programs[];
