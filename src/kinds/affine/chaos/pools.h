/* The walkers: for each state, a pool of points drawn from its measure, about its center. The
 * fourth coordinate is the innermost material on the way from the state to the point, or 0. Its
 * fraction is the size of the part that has that material, beside the state's whole set. In pools
 * that have blends it is the colour coordinate instead.
 *
 * A step gives each incoming word a contiguous share of the pool, in proportion to its probability,
 * and fills it with images of evenly spaced walkers of the word's source. So a pool is sorted by
 * address, and any evenly spaced subset of it is a stratified sample. Words of many maps stand in
 * for single edges, so a few steps converge even when a map barely contracts. */
#pragma once

#include "analysis/attractor.h"
#include "gpu/programs.h"
#include "gpu/resource.h"

typedef struct {
    Affine map;
    double probability, log_ratio;
    int source;
    int material; /* a walker's fourth coordinate, in POOL_MATERIAL_STEPS */
    ColorMapping color;
} Word;

typedef struct {
    Gpu *gpu;
    const Attractor *attractor;
    const ColorBlend *blends; /* NULL, or for each map */
    ARRAY(Word) words;        /* grouped by state, in the order of their addresses */
    int *first_word;          /* for each state, and one past the last */
    int steps;                /* how many it takes to converge from the starting points */
    int size;                 /* walkers in each pool; those of state k begin at k * size */
    Resource walkers, ranges;
    Resource burn_in[2]; /* the smaller pools of the steps before the last; the newest is first */
    int converged_size;  /* of each of the newest, once they have converged; or 0 */
} Pools;

void pools_init(Pools *pools, Gpu *gpu, const Attractor *attractor, const ColorBlend *blends);
void pools_free(Pools *pools);

/* Draws fresh pools of about `total` walkers in all. They depend only on the seed, except that a
 * draft goes on from the last burn-in. */
void pools_fill(Pools *pools, int total, uint64_t seed, bool draft);

extern const Program pool_programs[];
