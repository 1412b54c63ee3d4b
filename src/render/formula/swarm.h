/* The walkers of a system of formula maps on the device, and the sums that they plot into. */
#pragma once

#include "formula_layouts.h"
#include "render/sums.h"

typedef struct {
    Studio studio;
    Text shader;
    SwarmPass pass; /* the painter sets its rows, lens and depths */
    Resource moves, junctions, birthplaces, walkers, tallies;
    Sums sums;
    double steps;
} Swarm;

void swarm_open(Swarm *swarm, const Studio *studio);
void swarm_close(Swarm *swarm);

/* Empties the sums, which cover the window of `target`. */
void swarm_begin(Swarm *swarm, const Sitting *sitting, const View *target);

/* As a Painter's add. */
double swarm_add(Swarm *swarm, double samples);

/* Brings the total of the sums up to date. */
void swarm_count(Swarm *swarm);

/* Tells of walkers that diverged, and of a `view` too close for plain walkers. */
void swarm_confess(Swarm *swarm, const View *view, Text *caveats);
