/* Periodic orbits of the shift. A word is periodic if the graph can repeat it for ever from some
 * state, so it counts once however many paths carry it. */
#pragma once

#include "analysis/orbit/address.h"

enum { CYCLES_MAX_PERIOD = 1000, CYCLES_MAX_STATES = 64 };

/* Fills counts[1..period] with the numbers of cycles of each minimal period. */
bool cycles_count(const Graph *graph, int period, uint64_t *counts, Error *error);

/* Visits the first rotation of each cycle of this minimal period, in order, until the visitor
 * returns false. */
bool cycles_visit(const Graph *graph, int period, bool (*visit)(void *context, const Letters *word),
                  void *context, Error *error);
