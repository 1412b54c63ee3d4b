/* How bright each part of a graph's picture is.
 *
 * Inside one component the measure is exact: Barnsley's invariant one for weighted maps, the
 * stationary one for Markov weights, and otherwise the uniform one, ratio^D times the Perron
 * vector. Between components of different dimension no finite uniform measure exists, so a piece
 * weighs as many pixels as it covers, and a stem stays as visible as a crown at every zoom. */
#pragma once

#include "analysis/bounds.h"

typedef struct {
    double ratio;       /* the map's mean scaling, kept above 0 for singular maps */
    double log_weight;  /* logarithm of how much the model's weights favour the edge */
    double probability; /* among its state's edges */
} EdgeMeasure;

typedef struct {
    double log_mass; /* of the set drawn at one pixel a unit */
    double exponent; /* how that grows with the scale */
} StateMeasure;

typedef struct {
    EdgeMeasure *edges;
    StateMeasure *states;
} Measure;

/* `bounds` may be NULL when they are not known. */
Measure measure_find(const Components *components, const Bound *bounds, Arena *arena);

/* The logarithm of the mass of a piece that is drawn at `scale` pixels a unit. `log_weight` is the
 * sum of the log weights of the edges in its address. */
static inline double measure_log_mass(const Measure *measure, int state, double scale,
                                      double log_weight) {
    const StateMeasure *own = &measure->states[state];
    return own->log_mass + own->exponent * log(double_max(scale, 1e-300)) + log_weight;
}

/* Picks one of a state's edges by its probability, given a uniform number. */
int measure_pick(const Measure *measure, const Graph *graph, int state, double uniform);
