/* A graph with all that renderers and reports need to know about it. */
#pragma once

#include "analysis/measure.h"
#include "base/error.h"
#include "base/random.h"

typedef struct {
    Arena arena;
    const Graph *graph; /* borrowed */
    Components components;
    /* Every infinite path contracts. Otherwise the maps contract only on average: the bounds are
     * estimated from samples, and nothing may be culled by them. */
    bool contractive;
    Bound *bounds;
    Measure measure;
    /* Each edge's map between coordinates that have the states' centers as origins. */
    Affine *centered;
} Attractor;

/* Fails, with nothing to free, if the system diverges. */
bool attractor_analyse(Attractor *attractor, const Graph *graph, Error *error);
void attractor_free(Attractor *attractor);

/* The same set with the uniform measure, ignoring the model's weights. The result borrows from the
 * attractor, and lives in the arena. */
const Attractor *attractor_unweighted(const Attractor *attractor, Arena *arena);

/* A point drawn from a state's measure. For analysis: pictures come from the shaders. */
Vec3 attractor_sample(const Attractor *attractor, int state, Random *random);

/* The mean logarithm of the contraction of a step inside a cyclic component, estimated along a
 * long random path. */
double attractor_lyapunov(const Attractor *attractor, int component);

/* The s at which a component's matrix of summed ratio^s has spectral radius 1: 0 if it has no
 * cycle, NaN if some cycle's ratios multiply to 1 or more. */
double attractor_component_dimension(const Attractor *attractor, int index);
/* The largest dimension of any component that is not a primitive. */
double attractor_dimension(const Attractor *attractor);
