/* The walkers of a system of formula maps on the device, and the sums that they plot into. */
#pragma once

#include "formula_layouts.h"
#include "gpu/programs.h"
#include "render/sums.h"

typedef struct {
    RenderContext context;
    Text shader;
    SwarmPass pass; /* the method sets its rows, lens and depths */
    Resource moves, route_states, seed_points, walkers, tallies;
    Sums sums;
    double steps;
} Walkers;

void walkers_open(Walkers *swarm, const RenderContext *context);
void walkers_close(Walkers *swarm);

/* Empties the sums, which cover the window of `target`. */
void walkers_begin(Walkers *swarm, const RenderRequest *request, const View *target);

/* As a Method's add. */
double walkers_add(Walkers *swarm, double samples);

/* Brings the total of the sums up to date. */
void walkers_count(Walkers *swarm);

/* Tells of walkers that diverged, and of a `view` too close for plain walkers. */
void swarm_warnings(Walkers *swarm, const View *view, Text *warnings);

extern const Program walker_programs[];
