/* A drawing that is only partly grown. A plant spreads from its root behind a round front, and
 * thickens; anything else is drawn in the order of its word. */
#pragma once

#include "kinds/lsystem/line_style.h"

typedef struct {
    double grown; /* from 0 to 1, which is whole */
    bool plant;
    const View *view;
    Vec3 root;    /* in camera space, as view_lift gives it */
    double reach; /* from there to the farthest tip */
} PartialGrowth;

/* The view is borrowed. */
PartialGrowth partial_growth_make(const Scene *scene, const View *view, const LineStyle *style);

/* Cuts a stroke to its grown part, and gives the factors of its two radii. Returns false if none of
 * it has grown.
 */
bool partial_growth_stroke(const PartialGrowth *growth, Stroke *stroke, double radius_factors[2]);

/* Shrinks a facet that has not fully opened. Its corners are as view_lift gives them. */
void partial_growth_facet(const PartialGrowth *growth, double progress, Vec3 corners[3]);
