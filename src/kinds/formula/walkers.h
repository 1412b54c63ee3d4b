/* The walkers of a system of formula maps on the device, and the sums that they plot into. */
#pragma once

#include "formula_layouts.h"
#include "gpu/programs.h"
#include "render/sums.h"

typedef struct {
    RenderContext context;
    Text shader;
    FormulaPass pass; /* the method sets its rows, lens and depths */
    Resource moves, route_states, seed_points, walker_buffer, counters;
    Sums sums;
    int count, started_count; /* the walkers in use, and those that have had a burn-in */
    double steps;
} FormulaWalkers;

void walkers_open(FormulaWalkers *walkers, const RenderContext *context);
void walkers_close(FormulaWalkers *walkers);

/* Clears the sums, which cover the window of `target`. On a GPU, the more samples the request
 * plans, the more walkers are used. */
void walkers_begin(FormulaWalkers *walkers, const RenderRequest *request, const View *target);

/* Implements a Method's `add`. */
double walkers_add(FormulaWalkers *walkers, double samples);

/* Brings the total of the sums up to date. In a live frame on a GPU it is the pilot run's estimate,
 * whose error the exposure cancels. */
void walkers_update_total(FormulaWalkers *walkers);

/* Appends warnings about walkers that diverged, and about a `view` zoomed in so far that few
 * samples land in it. */
void walkers_warnings(FormulaWalkers *walkers, const View *view, Text *warnings);

extern const Program walker_programs[];
