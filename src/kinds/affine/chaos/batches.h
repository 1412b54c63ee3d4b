/* Sample batches: evenly spaced subsets of the pools. Each is gathered once and then splatted
 * through many pieces.
 *
 * Reading every piece's own subset straight from a pool of millions would miss the cache on every
 * sample. Batch sizes are rounded to two values in each octave, so that pieces can share
 * batches. */
#pragma once

#include "base/table.h"
#include "gpu/programs.h"
#include "kinds/affine/chaos/pools.h"
#include "layouts.h"

/* A batch is stored in chunks of at most this many walkers. One job splats one chunk. */
enum { BATCH_CHUNK = 1 << 15 };

typedef ARRAY(Gather) Gathers;

typedef struct {
    Pools pools;
    Table offsets; /* by state, size and copy: the index of the batch's first walker, plus 1 */
    Gathers gathers, gathered; /* those that are requested, and those that were last run */
    int walker_count, largest;
    Resource table, walkers;
} Batches;

void batches_init(Batches *batches, Gpu *gpu, const Attractor *attractor, const ColorBlend *blends);
void batches_free(Batches *batches);

/* The batch size that is nearest to `count`. */
int batches_round(const Batches *batches, double count);

/* The largest useful batch size, which is that of a full pool. */
int batches_limit(const Batches *batches);

/* Requests a batch whose size comes from batches_round. Returns the index that its first walker
 * will have. */
int batches_request(Batches *batches, int state, int size, Random *random);

/* Refills the pools for about this many samples, gathers every requested batch, and clears the
 * requests. */
void batches_gather(Batches *batches, double samples, bool draft, Random *random);

/* Gathers the last batches again, in the same places, from other walkers of the same pools. */
void batches_regather(Batches *batches, Random *random);

extern const Program batch_programs[];
