/* What weighted sampling learns about a view, and keeps on the device.
 *
 * The need of a block of cells is how much a unit of mass there matters to the finished picture. It
 * follows from a pilot histogram and the tone curve. The importance of a point is the root of the
 * discounted mean of the squared needs that a walker there can expect to meet. Any positive values
 * give an unbiased picture; good ones give a smooth one. */
#pragma once

#include "formula_layouts.h"
#include "render/sums.h"

enum { IMPORTANCE_MAX_POOLS = 256 };

/* Zero is one that has no buffers yet. */
typedef struct {
    Resource grid, ratios; /* the importance of each cell, and the sums that update it */
    Resource pilot, needs; /* for each block */
    Resource measured, lane_sums;
    int cells;
    MeasurePass measure;
    NeedPass need;
    double pilot_samples; /* that the pilot histogram holds */
} Importance;

void importance_free(Importance *importance);

/* Forgets all that was learnt. */
void importance_reset(Importance *importance, Gpu *gpu, int pools, int lanes, bool spatial);

/* Gives the size of the generation that is about to run. */
void importance_set_lanes(Importance *importance, int pools, int lanes, int runs);

/* Empties the pilot histogram, and gives the packed sums blocks with a scale of 1, of a size that
 * suits a pilot of this many samples. */
void importance_begin(Importance *importance, const RenderContext *context,
                      const RenderRequest *request, double pilot_samples, Sums *sums);

/* After any generation: finds the factors that normalise the pools' weights. */
void importance_measure(Importance *importance, Gpu *gpu, Resource *tables, bool learning);

/* After `done` of the `planned` generations that learn: updates the importance, the needs and the
 * scales of the sums. */
void importance_update(Importance *importance, Gpu *gpu, Resource *tables, int done, int planned,
                       Sums *sums);

extern const Program learning_programs[];
