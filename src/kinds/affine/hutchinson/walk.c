#include "kinds/affine/hutchinson/walk.h"

#include "kinds/affine/scene.h"

enum { FINEST_CELL = -4, LOOSEST = 8 }; /* cells are 2^(-4 + looseness) of a radius */

static const double DEEPEST = 30; /* e^30 times larger than the view, doubles misplace an edge */

void node_split(const Scene *scene, const Node *node, Arena *addresses, Nodes *children) {
    const Graph *graph = affine_scene(scene)->attractor.graph;
    const State *state = &graph->states[node->piece.state];
    if (node->steps == 0 &&
        affine_scene(scene)->start.figures[node->piece.state].kind != FIGURE_NONE)
        ARRAY_PUSH(*children, (Node){node->piece, 0, true});
    const Address *address = NULL;
    for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
        int steps = node->steps - (graph->edges[e].map != MAP_NONE);
        if (steps < 0)
            continue;
        address = address || !addresses ? address : piece_keep_address(&node->piece, addresses);
        ARRAY_PUSH(*children,
                   (Node){piece_child(&affine_scene(scene)->attractor, &node->piece, address, e),
                          steps, graph->states[graph->edges[e].source].primitive,
                          node->mixed ||
                              (node->piece.address.edge >= 0 && node->piece.address.edge != e)});
    }
}

/* The steps along a piece's address. Halving a primitive is not one. */
static int piece_steps(const Graph *graph, const Piece *piece) {
    int steps = 0;
    for (const Address *address = &piece->address; address->parent; address = address->parent) {
        int map = graph->edges[address->edge].map;
        steps += map != MAP_NONE && map < graph->named_count;
    }
    return steps;
}

/* The place may have split pieces past the last step. Then a level above it is used, with the
 * camera carried up to that level's coordinates. */
bool nodes_seed(const Scene *scene, const View *view, Nodes *nodes) {
    const Graph *graph = affine_scene(scene)->attractor.graph;
    Origin place = affine_scene(scene)->origin; /* shares its levels */
    const Level *levels = place.levels.items;
    Pieces seeds = {0};
    for (int top = int_min(origin_depth(&place), affine_scene(scene)->start.steps);; top--) {
        Affine frame = view->camera.frame;
        int bottom = origin_depth(&affine_scene(scene)->origin);
        while (levels[top].log_scale - levels[bottom].log_scale > DEEPEST)
            bottom--;
        for (int i = bottom; i > top; i--) {
            Affine inverse;
            affine_invert(&graph->maps[levels[i].map].transform, graph->space, &inverse);
            frame = affine_compose(&frame, &inverse);
        }
        place.levels.count = top + 1;
        origin_seeds(&place, &frame, INFINITY, &seeds);
        nodes->count = 0;
        for (int i = 0; i < seeds.count && nodes->count == i; i++) {
            const Piece *piece = &seeds.items[i];
            int steps = affine_scene(scene)->start.steps - piece_steps(graph, piece);
            if (steps >= 0)
                ARRAY_PUSH(*nodes, (Node){*piece, steps, graph->states[piece->state].primitive});
        }
        if (nodes->count == seeds.count) {
            ARRAY_FREE(seeds);
            return bottom == origin_depth(&affine_scene(scene)->origin);
        }
    }
}

uint64_t cell_key(uint64_t seed, Vec3 point, double cell) {
    for (int axis = 0; axis < 3; axis++)
        seed = hash_combine(seed, (uint64_t)llround(clamp(point.at[axis] / cell, -1e15, 1e15)));
    return seed;
}

/* Repeating one map leads to its fixed point. Such points are often the set's corners, so those
 * pieces are always admitted. */
bool crowd_admits(Crowd *crowd, const Attractor *attractor, const Node *node) {
    crowd->work++;
    if (crowd->looseness == 0 || !node->mixed)
        return true;
    const Piece *piece = &node->piece;
    int octave = ilogb(double_max(piece_radius(attractor, piece), 1e-300));
    uint64_t key = hash_combine((uint64_t)octave, 2 * (uint64_t)piece->state + node->whole);
    key = cell_key(hash_combine(key, (uint64_t)node->steps), piece->map.shift,
                   ldexp(1, octave + FINEST_CELL + crowd->looseness));
    bool first = (*table_at(&crowd->places, key))++ == 0;
    crowd->dropped |= !first;
    return first;
}

/* Where no pieces met, the work was not due to overlap, and it gets a larger budget. */
bool crowd_retries(Crowd *crowd) {
    table_free(&crowd->places);
    if (!crowd_overflows(crowd))
        return false;
    bool sparse = crowd->looseness > 0 && !crowd->dropped;
    crowd->dropped = crowd->looseness == LOOSEST;
    if (crowd->dropped)
        return false;
    *crowd = (Crowd){crowd->budget * (sparse ? 3 : 1.3), .looseness = crowd->looseness + 1};
    return true;
}
