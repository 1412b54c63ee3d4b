/* A drawing that is only partly grown. A plant spreads from its root behind a round front, and
 * thickens; anything else is drawn in the order of its word. */
#pragma once

#include "kinds/lsystem/pen.h"

typedef struct {
    double grown; /* from 0 to 1, which is whole */
    bool plant;
    const View *view;
    Vec3 root;    /* in camera space, lifted */
    double reach; /* from there to the farthest tip */
} Sprout;

/* The view is borrowed. */
Sprout sprout_make(const Scene *scene, const View *view, const Pen *pen);

/* Cuts a stroke to its grown part, and gives the factors of its two radii. False if there is none.
 */
bool sprout_stroke(const Sprout *sprout, Stroke *stroke, double girths[2]);

/* Shrinks a facet, in lifted corners, that has not fully opened. */
void sprout_facet(const Sprout *sprout, double progress, Vec3 corners[3]);
