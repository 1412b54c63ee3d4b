/* Hands: evenly spaced subsets of the pools, each gathered once and thrown through many pieces.
 *
 * Reading every piece's own subset straight from a pool of millions would miss the cache on every
 * sample. Hands come in two sizes an octave, so that pieces can share them. */
#pragma once

#include "base/table.h"
#include "gpu/programs.h"
#include "kinds/affine/chaos/pools.h"
#include "layouts.h"

/* A hand is stored in chunks of at most this many walkers, each thrown by one job. */
enum { BATCH_CHUNK = 1 << 15 };

typedef struct {
    Pools pools;
    Table firsts; /* by state, size and copy: one more than the hand's first walker */
    ARRAY(Gather) gathers;
    int walker_count, largest;
    Resource table, walkers;
} Batches;

void batches_init(Batches *batches, Gpu *gpu, const Attractor *attractor);
void batches_free(Batches *batches);

/* The size of hand that is nearest to `count`. */
int batches_round(const Batches *batches, double count);

/* The largest hand that is worth dealing: the size of a full pool. */
int batches_limit(const Batches *batches);

/* Asks for a hand of a size from batches_round, and returns where its walkers will be. */
int batches_ask(Batches *batches, int state, int size, Random *random);

/* Fills fresh pools for about this many samples, deals all that was asked for, and starts a new
 * list. */
void batches_gather(Batches *batches, double samples, Random *random);

extern const Program batch_programs[];
