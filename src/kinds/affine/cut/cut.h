/* The cut: the pieces that a view shows, each split until it is a few dozen pixels wide.
 *
 * It is made in doubles and in camera space, so the shaders' floats only ever span one piece, and
 * no sample is spent far outside the picture, at any zoom. */
#pragma once

#include "kinds/affine/scene.h"
#include "render/scene.h"

typedef struct {
    Piece piece;
    Footprint footprint;
} Leaf;

typedef ARRAY(Leaf) Leaves;

/* Returns the map from the coordinates of the leaf's state to homogeneous pixel coordinates.
 * Dividing x and y by z gives pixels from the corner of the leaf's box. z is the depth, or 1 in a
 * flat view. */
Affine leaf_to_pixels(const Leaf *leaf, const View *view);

typedef struct {
    Leaves leaves;
    Arena addresses;
    /* Pieces overlapped so heavily that a weighted random subset replaced them. The measure is then
     * right on average over cuts with different seeds. */
    bool resampled;
    bool thinned; /* more than duplicates were dropped, so one cut alone is far from the measure */
} Cut;

typedef struct {
    double size; /* in pixels: a piece that is no wider is a leaf */
    int budget;  /* a soft limit on the number of leaves; past it they stay larger */
    uint64_t seed;
} CutRequest;

/* Replaces the cut's content. A zeroed Cut is a valid empty one. */
void cut_make(Cut *cut, const Scene *scene, const View *view, const CutRequest *request);
/* Keeps splitting each leaf that holds more than 1 / `parts` of the cut's mass. */
void cut_split_heavy(Cut *cut, const Attractor *attractor, const View *view, int parts);

void cut_clear(Cut *cut);
void cut_free(Cut *cut);
