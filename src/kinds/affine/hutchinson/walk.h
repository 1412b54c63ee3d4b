/* Walking down the tree of an iterate's pieces, depth first. */
#pragma once

#include "base/table.h"
#include "kinds/affine/scene.h"
#include "render/scene.h"

typedef struct {
    Piece piece;
    int steps;  /* still to take inside it */
    bool whole; /* it stands for its state's figure, and is not split */
    bool mixed; /* its address has more than one map */
} Node;

typedef ARRAY(Node) Nodes;

/* Appends a node's children: with no steps left, its figure and the sets that it includes. With no
 * arena they have no trails. */
void node_split(const Scene *scene, const Node *node, Arena *addresses, Nodes *children);

/* Replaces `nodes` by those, in camera space, that make up the iterate. False if the view is so far
 * inside its figures that the zoom had to be cut short. */
bool nodes_seed(const Scene *scene, const View *view, Nodes *nodes);

/* Bounds the work where pieces overlap. The first walk admits all pieces. If it spends the budget,
 * it is made again with one piece standing for all that are alike and in nearly its place, and so
 * on, ever more loosely. */
typedef struct {
    double budget, work; /* in nodes visited */
    int looseness;
    bool dropped; /* some piece was not admitted */
    Table places;
} Crowd;

bool crowd_admits(Crowd *crowd, const Attractor *attractor, const Node *node);

static inline bool crowd_overflows(const Crowd *crowd) {
    return crowd->work > crowd->budget;
}

/* Call after each walk. True if it must be made again; otherwise there is nothing left to free. */
bool crowd_retries(Crowd *crowd);

/* The key of a point's cell in a grid. */
uint64_t cell_key(uint64_t seed, Vec3 point, double cell);
