/* Hands: evenly spaced subsets of the pools, each gathered once and thrown through many pieces.
 *
 * Reading every piece's own subset straight from a pool of millions would miss the cache on every
 * sample. Hands come in two sizes an octave, so that pieces can share them. */
#pragma once

#include "base/table.h"
#include "layouts.h"
#include "render/chaos/pools.h"

/* A hand is stored in chunks of at most this many walkers, each thrown by one job. */
enum { HAND_CHUNK = 1 << 15 };

typedef struct {
    Pools pools;
    Table firsts; /* by state, size and copy: one more than the hand's first walker */
    ARRAY(Deal) deals;
    int walker_count, largest;
    Resource table, walkers;
} Hands;

void hands_init(Hands *hands, Gpu *gpu, const Attractor *attractor);
void hands_free(Hands *hands);

/* The size of hand that is nearest to `count`. */
int hands_round(const Hands *hands, double count);

/* The largest hand that is worth dealing: the size of a full pool. */
int hands_limit(const Hands *hands);

/* Asks for a hand of a size from hands_round, and returns where its walkers will be. */
int hands_ask(Hands *hands, int state, int size, Random *random);

/* Fills fresh pools for about this many samples, deals all that was asked for, and starts a new
 * list. */
void hands_deal(Hands *hands, double samples, Random *random);
