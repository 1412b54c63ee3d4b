/* What is hidden, on a coarse grid over the view's window.
 *
 * Two things close a cell. Pieces that arrive front to back pile up an estimate of opacity, which
 * needs nothing from the device and so serves a moving camera. Depths that were really drawn are
 * exact, and take over as a still picture converges. */
#pragma once

#include "render/view.h"

typedef struct {
    int cell, columns, rows; /* a cell is `cell` pixels square */
    uint64_t per_cell;       /* 2^32 over that, rounded up */
    float limit;             /* the optical depth at which a cell counts as closed */
    float *thickness;        /* optical depth so far */
    float *far;              /* nothing deeper than this shows */
} Occlusion;

/* Opens all cells. Zero is a valid grid to reset. */
void occlusion_reset(Occlusion *occlusion, const View *view, int cell, double limit);
void occlusion_free(Occlusion *occlusion);

bool occlusion_hides(const Occlusion *occlusion, const Footprint *footprint);

/* Adds a piece that covers this fraction of its box, and returns how much of it is likely to show,
 * from 0 to 1. */
double occlusion_add(Occlusion *occlusion, const Footprint *footprint, double coverage);
