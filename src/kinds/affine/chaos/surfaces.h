/* The visible points of each state's set, for moving pictures that can afford few samples.
 *
 * Most walkers of a piece lie behind others, so with few of them the nearest in a pixel is often
 * well under the surface. But affine maps keep lines straight, so what can be seen of a piece is
 * what can be seen of its state from the matching direction. That is found once for each small
 * range of directions, and then serves every piece that is seen from within it. */
#pragma once

#include "kinds/affine/chaos/jobs.h"
#include "surface_layouts.h"

/* In pixels. A larger leaf would show the grid. */
enum { SURFACE_MAX_LEAF = 3 * SURFACE_SIDE / 4 };

typedef struct {
    Pools pools;
    /* For each state and range of directions: one more than its surface's number, or 0. */
    int *slots;
    int count, capacity;
    int allowance; /* how many more may be made for now */
    Resource points;
    JobList jobs; /* of `points` */
} Surfaces;

void surfaces_init(Surfaces *surfaces, Gpu *gpu, const Attractor *attractor);
void surfaces_free(Surfaces *surfaces);

/* Adds a job for about `splat.count` of the points that the eye sees of a leaf, and returns how
 * many it has. Returns 0 if the leaf is too large for them, or if there is no allowance or no room
 * to make them. */
int surfaces_add_job(Surfaces *surfaces, const Leaf *leaf, const View *view, Splat splat,
                     Random *random);

extern const Program surface_programs[];
