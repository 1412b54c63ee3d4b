#include "kinds/affine/hutchinson/traversal.h"

#include "base/heap.h"
#include "hutchinson_layouts.h"
#include "kinds/affine/color.h"
#include "kinds/affine/scene.h"

enum { FINEST_CELL = -4, MAX_COARSENESS = 8 }; /* cells are 2^(-4 + coarseness) of a radius */

enum { MAX_LOWEST_NODES = 4000 };

static const double MAX_LOG_ZOOM =
    30; /* doubles misplace the edges of a figure e^30 times the view */

void iterate_node_split(const Scene *scene, const IterateNode *node, Arena *addresses,
                        IterateNodes *children) {
    const AffineScene *affine = affine_scene(scene);
    const Graph *graph = affine->attractor.graph;
    const State *state = &graph->states[node->piece.state];
    if (node->steps == 0 && affine->start.figures[node->piece.state].kind != FIGURE_NONE)
        ARRAY_PUSH(*children, (IterateNode){node->piece, 0, true});
    const Address *address = NULL;
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
        int steps = node->steps - (graph->edges[e].map != MAP_NONE);
        if (steps < 0)
            continue;
        address = address || !addresses ? address : piece_copy_address(&node->piece, addresses);
        ARRAY_PUSH(*children,
                   (IterateNode){piece_child(&affine->attractor, &node->piece, address, e), steps,
                                 graph->states[graph->edges[e].source].primitive,
                                 node->mixed || (node->piece.address.edge >= 0 &&
                                                 node->piece.address.edge != e)});
    }
}

Vec3 iterate_node_color(const Scene *scene, const IterateNode *node, bool perspective) {
    const Attractor *attractor = &affine_scene(scene)->attractor;
    const Graph *graph = attractor->graph;
    const Map *half =
        graph->states[node->piece.state].primitive && scene->look.coloring == COLORING_MAP
            ? &graph->maps[graph_edges(graph, node->piece.state)->map]
            : NULL;
    return material_color(&scene->model->materials, node->piece.material,
                          half && half->has_color
                              ? half->color
                              : piece_color(&scene->look, attractor, &node->piece, perspective));
}

StartFigure iterate_node_figure(const Scene *scene, const IterateNode *node) {
    const AffineScene *affine = affine_scene(scene);
    int state = node->piece.state;
    return affine->graph.states[state].primitive
               ? primitive_figure(&affine->graph, state, affine->attractor.bounds[state].center)
               : affine->start.figures[state];
}

static double node_lowest(const Scene *scene, const IterateNode *node) {
    if (!node->is_figure)
        return node->piece.map.shift.y -
               piece_extent(&affine_scene(scene)->attractor, &node->piece, vec(0, 1, 0));
    StartFigure figure = iterate_node_figure(scene, node);
    Affine map = affine_compose(&node->piece.map, &figure.map);
    return map.shift.y - (figure.kind == FIGURE_DOT ? 0
                          : figure.kind == FIGURE_BALL
                              ? vec_length(map.row[1])
                              : vec_dot(vec_abs(map.row[1]), vec(1, 1, 1)));
}

/* Branch and bound: the node that may reach lowest is split, until that is a figure. */
double iterate_lowest(const Scene *scene) {
    const AffineScene *affine = affine_scene(scene);
    IterateNodes nodes = {0};
    Heap heap = {0};
    IterateNode node = {affine->origin.levels.items[0].near.items[0], affine->start.steps,
                        affine->graph.states[0].primitive};
    while (!node.is_figure && nodes.count < MAX_LOWEST_NODES) {
        int first = nodes.count;
        iterate_node_split(scene, &node, NULL, &nodes);
        for (int i = first; i < nodes.count; i++)
            heap_push(&heap, -node_lowest(scene, &nodes.items[i]), i);
        if (heap.count == 0 || !nodes.items)
            break;
        node = nodes.items[heap_pop(&heap).value];
    }
    ARRAY_FREE(nodes);
    ARRAY_FREE(heap);
    return node_lowest(scene, &node);
}

/* Counts the iterations in a piece's address. The maps that subdivide a primitive do not count. */
static int piece_steps(const Graph *graph, const Piece *piece) {
    int steps = 0;
    for (const Address *address = &piece->address; address->parent; address = address->parent) {
        int map = graph->edges[address->edge].map;
        steps += map != MAP_NONE && map < graph->named_count;
    }
    return steps;
}

/* The floating origin may have split pieces past the last step. Then a higher level of it is used,
 * with the camera transformed to that level's coordinates. */
bool iterate_nodes_seed(const Scene *scene, const View *view, IterateNodes *nodes) {
    const AffineScene *affine = affine_scene(scene);
    const Graph *graph = affine->attractor.graph;
    Origin origin = affine->origin; /* shares its levels */
    const OriginLevel *levels = origin.levels.items;
    Pieces seeds = {0};
    for (int top = int_min(origin_depth(&origin), affine->start.steps);; top--) {
        Affine frame = view->camera.frame;
        int bottom = origin_depth(&affine->origin);
        while (levels[top].log_scale - levels[bottom].log_scale > MAX_LOG_ZOOM)
            bottom--;
        for (int i = bottom; i > top; i--) {
            Affine inverse;
            affine_invert(&graph->maps[levels[i].map].transform, graph->space, &inverse);
            frame = affine_compose(&frame, &inverse);
        }
        origin.levels.count = top + 1;
        origin_seeds(&origin, &frame, INFINITY, &seeds);
        nodes->count = 0;
        for (int i = 0; i < seeds.count && nodes->count == i; i++) {
            const Piece *piece = &seeds.items[i];
            int steps = affine->start.steps - piece_steps(graph, piece);
            if (steps >= 0)
                ARRAY_PUSH(*nodes,
                           (IterateNode){*piece, steps, graph->states[piece->state].primitive});
        }
        if (nodes->count == seeds.count) {
            ARRAY_FREE(seeds);
            return bottom == origin_depth(&affine->origin);
        }
    }
}

uint64_t grid_cell_key(uint64_t seed, Vec3 point, double cell) {
    for (int axis = 0; axis < 3; axis++)
        seed = hash_combine(seed, (uint64_t)llround(clamp(point.at[axis] / cell, -1e15, 1e15)));
    return seed;
}

/* Repeating one map leads to its fixed point. Such points are often the set's corners, so those
 * pieces are always admitted. */
bool overlap_filter_admits(OverlapFilter *filter, const Attractor *attractor,
                           const IterateNode *node) {
    filter->work++;
    if (filter->coarseness == 0 || !node->mixed)
        return true;
    const Piece *piece = &node->piece;
    int octave = ilogb(double_max(piece_radius(attractor, piece), 1e-300));
    uint64_t key = hash_combine((uint64_t)octave, 2 * (uint64_t)piece->state + node->is_figure);
    key = grid_cell_key(hash_combine(key, (uint64_t)node->steps), piece->map.shift,
                        ldexp(1, octave + FINEST_CELL + filter->coarseness));
    bool first = (*table_at(&filter->cells, key))++ == 0;
    filter->dropped |= !first;
    return first;
}

/* If no pieces shared a cell, the work was not due to overlap, so the budget grows faster. */
bool overlap_filter_retry(OverlapFilter *filter) {
    table_free(&filter->cells);
    if (!overlap_filter_over_budget(filter))
        return false;
    bool sparse = filter->coarseness > 0 && !filter->dropped;
    filter->dropped = filter->coarseness == MAX_COARSENESS;
    if (filter->dropped)
        return false;
    *filter =
        (OverlapFilter){filter->budget * (sparse ? 3 : 1.3), .coarseness = filter->coarseness + 1};
    return true;
}
