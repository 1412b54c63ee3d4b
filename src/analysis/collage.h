/* Barnsley's collage theorem: if the maps contract by s and their copies of a target lie within e
 * of it, then the attractor lies within e / (1 - s) of it. */
#pragma once

#include "analysis/attractor.h"
#include "analysis/hausdorff.h"
#include "model/mask.h"

/* The union of a mask's pixels that are at least half covered, as closed squares in the plane. */
typedef struct {
    Mask mask;
    Vec3 low;     /* the bottom left corner of the mask */
    double pixel; /* the side of one */
} Target;

/* The mask in the middle of the attractor's box, with the same longer side. */
Target target_fit(Mask mask, const Attractor *attractor);

typedef struct {
    double contraction;
    Interval collage;      /* from the target to the union of its copies */
    double bound;          /* the theorem's, from the upper end of that interval */
    Interval to_attractor; /* from the target to the attractor */
} Collage;

/* Fails unless the graph is a plain IFS of the plane whose maps all contract. */
bool collage_accepts(const Graph *graph, Error *error);

/* For an accepted graph. Fails if the target is empty. */
bool collage_measure(Collage *collage, const Attractor *attractor, const Target *target,
                     Error *error);
