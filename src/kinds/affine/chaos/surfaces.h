/* The visible points of each state's set, for moving pictures that can afford few samples.
 *
 * Most walkers of a piece lie behind others, so with few of them the nearest in a pixel is often well
 * under the surface. But affine maps keep lines straight, so what can be seen of a piece is what can be
 * seen of its state from the matching direction. That is found once for each small range of directions,
 * and then serves every piece that is seen from within it. */
#pragma once

#include "kinds/affine/chaos/pools.h"
#include "kinds/affine/cut/cut.h"
#include "surface_layouts.h"

enum { SURFACE_NONE = -1 };

typedef struct {
    Pools pools;
    int *slots; /* for each state and range of directions: one more than its surface's number, or 0 */
    int count, capacity;
    int allowance; /* how many more may be made for now */
    Resource points;
} Surfaces;

void surfaces_init(Surfaces *surfaces, Gpu *gpu, const Attractor *attractor);
void surfaces_free(Surfaces *surfaces);

/* Returns where the SURFACE_POINTS points begin that the eye sees of a leaf, in the coordinates of its
 * state's walkers. SURFACE_NONE if the leaf is too large for them, or if there is no allowance or no room
 * to make them. */
int surfaces_find(Surfaces *surfaces, const Leaf *leaf);

extern const Program surface_programs[];
