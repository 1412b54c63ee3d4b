#include "kinds/affine/cut/nearest.h"

#include "base/heap.h"

enum { MAX_PIECES = 20000 };

static double piece_gap(const Attractor *attractor, const Piece *piece, Vec3 point) {
    Vec3 offset = vec_sub(piece->map.shift, point);
    return vec_length(offset) - piece_extent(attractor, piece, vec_unit(offset));
}

static bool piece_has_address(const Attractor *attractor, const Piece *piece) {
    const Graph *graph = attractor->graph;
    Vec3 stretch = affine_singular_values(&piece->map);
    return stretch.at[graph->space - 1] > 1e-9 * stretch.x &&
           (!piece->address.parent || graph->edges[piece->address.edge].map < graph->named_count);
}

Nearest nearest_find(const Attractor *attractor, const Pieces *seeds, Vec3 point, double finest,
                     bool as_base, Arena *addresses) {
    Pieces pieces = {0};
    Heap heap = {0};
    for (int i = 0; i < seeds->count; i++)
        if (!as_base || piece_has_address(attractor, &seeds->items[i]))
            heap_push(&heap, -piece_gap(attractor, &seeds->items[i], point), i);
    Nearest nearest = {.distance = INFINITY};
    double upper_bound = INFINITY; /* some piece is wholly within this distance */
    while (heap.count > 0) {
        HeapEntry top = heap_pop(&heap);
        Piece piece = top.value < seeds->count || !pieces.items
                          ? seeds->items[top.value]
                          : pieces.items[top.value - seeds->count];
        nearest = (Nearest){piece, double_max(-top.priority, 0)};
        double radius = piece_radius(attractor, &piece);
        if (radius <= double_max(0.08 * nearest.distance, finest) || pieces.count > MAX_PIECES)
            break;
        upper_bound = double_min(vec_distance(piece.map.shift, point) + radius, upper_bound);
        const Address *address = piece_copy_address(&piece, addresses);
        const State *state = &attractor->graph->states[piece.state];
        for (int e = state->first_edge; e < state->first_edge + state->edge_count; e++) {
            Piece child = piece_child(attractor, &piece, address, e);
            double gap = piece_gap(attractor, &child, point);
            if (gap > upper_bound || (as_base && !piece_has_address(attractor, &child)))
                continue;
            heap_push(&heap, -gap, seeds->count + pieces.count);
            ARRAY_PUSH(pieces, child);
        }
    }
    ARRAY_FREE(pieces);
    ARRAY_FREE(heap);
    return nearest;
}
