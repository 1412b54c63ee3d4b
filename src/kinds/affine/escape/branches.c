#include "kinds/affine/escape/branches.h"

/* Wider balls give rounder contours, but overlap more, and so cost more. */
static const double WIDENING = 1.3;

static int edge_compare(const void *a, const void *b) {
    const EscapeEdge *left = a, *right = b;
    double difference = affine_ratio(&left->map) - affine_ratio(&right->map);
    return fabs(difference) > 1e-9 ? (difference > 0) - (difference < 0) : left->edge - right->edge;
}

Branches branches_make(const Attractor *attractor) {
    const Graph *graph = attractor->graph;
    Branches branches = {.first = NEW(int, graph->state_count + 1)};
    int *expanded = NEW(int, graph->state_count);
    ARRAY(int) included = {0};
    for (int k = 0; k < graph->state_count; k++) {
        ARRAY_PUSH(included, k);
        while (included.count > 0) {
            int holder = included.items[--included.count];
            const State *state = &graph->states[holder];
            Vec3 offset = vec_sub(attractor->bounds[holder].center, attractor->bounds[k].center);
            for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
                EscapeEdge branch = {e, graph->edges[e].source, attractor->centered[e]};
                branch.map.shift = vec_add(branch.map.shift, offset);
                if (graph->edges[e].map != MAP_NONE) {
                    ARRAY_PUSH(branches.edges, branch);
                } else if (expanded[branch.state] != k + 1) {
                    expanded[branch.state] = k + 1;
                    ARRAY_PUSH(included, branch.state);
                }
            }
        }
        branches.first[k + 1] = branches.edges.count;
        branches.max_branches = int_max(branches_count(&branches, k), branches.max_branches);
        if (branches.edges.items)
            qsort(branches.edges.items + branches.first[k], (size_t)branches_count(&branches, k),
                  sizeof(EscapeEdge), edge_compare);
    }
    ARRAY_FREE(included);
    free(expanded);
    return branches;
}

void branches_free(Branches *branches) {
    ARRAY_FREE(branches->edges);
    free(branches->first);
}

/* Nesting requires R >= |shift| + ratio R_source on each edge. Fixed-point iteration finds the
 * least such radii, and the balls stay nested when all are widened by one factor. */
double *branches_nested_radii(const Branches *branches, const Attractor *attractor) {
    int states = attractor->graph->state_count;
    double *radii = NEW(double, states), *ratios = NEW(double, branches->edges.count), largest = 0;
    for (int k = 0; k < states; k++)
        largest = double_max(attractor->bounds[k].radius, largest);
    largest = largest > 0 ? largest : 1;
    for (int k = 0; k < states; k++)
        radii[k] = double_max(attractor->bounds[k].radius, 1e-3 * largest);
    for (int i = 0; i < branches->edges.count; i++)
        ratios[i] = affine_ratio(&branches->edges.items[i].map);
    bool grew = true;
    for (int round = 0; grew && round < 20 + 2000000 / attractor->graph->edge_count; round++) {
        grew = false;
        for (int k = states - 1; k >= 0; k--) {
            double limit = 3 * double_max(attractor->bounds[k].radius, 1e-3 * largest);
            for (int i = branches->first[k]; i < branches->first[k + 1]; i++) {
                const EscapeEdge *branch = &branches->edges.items[i];
                double needed = double_min(
                    vec_length(branch->map.shift) + ratios[i] * radii[branch->state], limit);
                grew |= needed > radii[k] * (1 + 1e-12);
                radii[k] = double_max(needed, radii[k]);
            }
        }
    }
    for (int k = 0; k < states; k++)
        radii[k] *= WIDENING;
    free(ratios);
    return radii;
}
