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

/* From the leaf's state to pixels from the corner of its box, in x and y, once divided by z. That
 * is the depth, or 1 in a flat view. */
Affine leaf_to_pixels(const Leaf *leaf, const View *view);

typedef struct {
    Leaves leaves;
    Arena addresses;
    /* Pieces overlapped so heavily that a random few stand for the rest. The measure is then right
     * on average over cuts with different seeds. */
    bool thinned;
} Cut;

typedef struct {
    double size; /* in pixels: a piece that is no wider is a leaf */
    int budget;  /* about the most leaves; past it they stay larger */
    uint64_t seed;
} CutRequest;

/* Replaces the cut's content. Zero is the empty cut. */
void cut_make(Cut *cut, const Scene *scene, const View *view, const CutRequest *request);
/* Splits on the leaves that hold more than 1 / `parts` of the cut's mass. */
void cut_even_out(Cut *cut, const Attractor *attractor, const View *view, int parts);

void cut_clear(Cut *cut);
void cut_free(Cut *cut);
