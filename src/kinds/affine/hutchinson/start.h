/* Step 0 of the Hutchinson iterates: a figure for each state. */
#pragma once

#include "analysis/attractor.h"
#include "model/mask.h"
#include "model/settings.h"

enum { DEFAULT_ITERATES = 3, FIGURE_NONE = -1 };

typedef struct {
    int kind;   /* FIGURE_BOX and so on; FIGURE_NONE for a state that only includes others */
    Affine map; /* from the cube [-1, 1]^3 to coordinates about the state's center */
} StartFigure;

typedef struct {
    int steps;
    StartFigure *figures; /* a primitive's is the primitive itself */
    Mask mask;            /* if the shape is one */
    bool has_dots;
} StartShape;

/* The figure that a primitive's state is, about this center. */
StartFigure primitive_figure(const Graph *graph, int state, Vec3 center);

/* Fits the settings' shape to each state's set, and widens the attractor's bounds to hold every
 * iterate, so that culling and framing stay right. The results are allocated in the arena. */
bool start_make(StartShape *start, Attractor *attractor, const Settings *settings, Arena *arena,
                Error *error);
