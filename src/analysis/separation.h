/* How the pieces of each state's set meet, from the graph of their neighbour maps (Bandt and Graf,
 * 1992). Maps that agree to about nine digits are taken as equal. */
#pragma once

#include "analysis/attractor.h"

typedef enum {
    SEPARATION_UNDECIDED,
    SEPARATION_DISCONNECTED, /* no two pieces of a state meet */
    SEPARATION_TOUCHING,     /* some meet, but only in sets of lower dimension */
    SEPARATION_OVERLAPPING,
} SeparationKind;

typedef struct {
    SeparationKind kind;
    const char *reason; /* for people */
} Separation;

enum { SEPARATION_WHOLE = -1 };

/* Of the whole graph, or of the edges inside one component. It gives up after looking at `work`
 * pairs of pieces. */
Separation separation_find(const Attractor *attractor, int component, int work);

const char *separation_name(SeparationKind kind);

/* Whether every map on an edge inside the component is a similarity. */
bool component_is_similar(const Components *components, int index);
