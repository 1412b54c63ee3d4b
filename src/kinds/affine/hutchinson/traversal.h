/* Depth-first traversal of the tree of an iterate's pieces. */
#pragma once

#include "base/table.h"
#include "kinds/affine/scene.h"
#include "render/scene.h"

typedef struct {
    Piece piece;
    int steps;      /* the iterations that remain inside it */
    bool is_figure; /* it stands for its state's figure, and is not split */
    bool mixed;     /* its address has more than one map */
} IterateNode;

typedef ARRAY(IterateNode) IterateNodes;

/* Appends a node's children. With no steps left, those are its figure and the sets that it
 * includes. If `addresses` is NULL, the children are not linked to the parent's address. */
void iterate_node_split(const Scene *scene, const IterateNode *node, Arena *addresses,
                        IterateNodes *children);

Vec3 iterate_node_color(const Scene *scene, const IterateNode *node, bool perspective);

/* Replaces `nodes` by those, in camera space, that make up the iterate. Returns false if the view
 * is so far inside its figures that the zoom had to be limited. */
bool iterate_nodes_seed(const Scene *scene, const View *view, IterateNodes *nodes);

/* The figure that a node stands for, about its piece's center. */
StartFigure iterate_node_figure(const Scene *scene, const IterateNode *node);

/* The least y of the iterate, or if that is slow to find, a little less. */
double iterate_lowest(const Scene *scene);

/* Bounds the work where pieces overlap. The first traversal admits all pieces. If it exceeds the
 * budget, it is repeated, admitting only one piece of each kind and size in each cell of a grid.
 * Each further attempt has a coarser grid. */
typedef struct {
    double budget, work; /* in nodes visited */
    int coarseness;
    bool dropped; /* some piece was not admitted */
    Table cells;
} OverlapFilter;

bool overlap_filter_admits(OverlapFilter *filter, const Attractor *attractor,
                           const IterateNode *node);

static inline bool overlap_filter_over_budget(const OverlapFilter *filter) {
    return filter->work > filter->budget;
}

/* Call this after each traversal. It returns true if the traversal must be repeated. Otherwise
 * there is nothing left to free. */
bool overlap_filter_retry(OverlapFilter *filter);

/* The key of a point's cell in a grid. */
uint64_t grid_cell_key(uint64_t seed, Vec3 point, double cell);
