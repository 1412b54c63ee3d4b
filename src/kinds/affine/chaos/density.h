/* Splitting, saving and resuming the work of density_method, whose state `method` is. */
#pragma once

#include "render/sums.h"

/* Where a request stands, besides its sums. */
typedef struct {
    double total, log_unit;
    int32_t rounds, cut_round;
} DensityMark;

/* From now on, runs only every `count`th job. The sums of all the indices add up to the whole's. */
void density_share(void *instance, int index, int count);

/* Returns the words of sums_export, for free(). */
uint32_t *density_save(void *instance, DensityMark *mark);

/* Just after a request has begun: goes on from what was saved of it. */
void density_restore(void *instance, const DensityMark *mark, const uint32_t *words);
