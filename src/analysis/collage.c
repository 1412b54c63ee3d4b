#include "analysis/collage.h"

#include "base/table.h"

enum { QUADRANTS = 4, EMPTY = -1, FULL = 1, HALF_COVER = 128 };

static const double TOLERANCE = 2e-4;

/* The target as a graph. Each state is a part of the unit square, filled by quadrants; equal parts
 * share a state. State 0 holds copies of the whole, and state FULL is the square. */
typedef struct {
    const Mask *mask;
    ARRAY(State) states;
    ARRAY(Edge) edges;
    ARRAY(Bound) bounds;
    Map *maps; /* the quadrants', then state 0's */
    Table numbers;
} Quadtree;

static Bound bound_around(Vec3 low, Vec3 high, Vec3 point) {
    Vec3 center = vec_mix(low, high, 0.5), half = vec_sub(high, center);
    return (Bound){center, half, vec_length(half), low, high, point};
}

static Bound quadtree_enclose(const Quadtree *tree, const Edge *edges, int count) {
    Vec3 low = vec(INFINITY, INFINITY, 0), high = vec(-INFINITY, -INFINITY, 0), point = {0};
    for (int i = 0; i < count; i++) {
        const Affine *map = &tree->maps[edges[i].map].transform;
        const Bound *part = &tree->bounds.items[edges[i].source];
        Vec3 center = affine_apply(map, part->center);
        Vec3 half = vec(bound_extent(part, map->row[0]), bound_extent(part, map->row[1]), 0);
        low = vec_min(low, vec_sub(center, half));
        high = vec_max(high, vec_add(center, half));
        point = affine_apply(map, part->point);
    }
    return bound_around(low, high, point);
}

static int quadtree_join(Quadtree *tree, const int parts[QUADRANTS]) {
    uint64_t key = 0;
    for (int i = 0; i < QUADRANTS; i++)
        key = hash_combine(key, (uint64_t)parts[i]);
    int *number = table_at(&tree->numbers, key), first = tree->edges.count;
    if (*number)
        return *number;
    for (int i = 0; i < QUADRANTS; i++)
        if (parts[i] != EMPTY)
            ARRAY_PUSH(tree->edges, (Edge){parts[i], i, 1});
    int count = tree->edges.count - first;
    if (!count)
        return *number = EMPTY;
    *number = tree->states.count;
    Bound bound = *number == FULL ? bound_around(vec(0, 0, 0), vec(1, 1, 0), vec(0.5, 0.5, 0))
                                  : quadtree_enclose(tree, tree->edges.items + first, count);
    ARRAY_PUSH(tree->states, (State){"", first, count});
    ARRAY_PUSH(tree->bounds, bound);
    return *number;
}

static int quadtree_fill(Quadtree *tree, int x, int y, int side) {
    const Mask *mask = tree->mask;
    if (x >= mask->width || y >= mask->height)
        return EMPTY;
    if (side == 1)
        return mask->cover[y * mask->width + x] >= HALF_COVER ? FULL : EMPTY;
    int parts[QUADRANTS], half = side / 2;
    for (int i = 0; i < QUADRANTS; i++)
        parts[i] = quadtree_fill(tree, x + half * (i & 1), y + half * (i >> 1), half);
    return quadtree_join(tree, parts);
}

/* The union of the images of a state under `count` maps, from `first_map` on. */
static BoundedSet quadtree_copies(Quadtree *tree, int whole, int first_map, int count,
                                  Arena *arena) {
    int first = tree->edges.count;
    for (int i = 0; i < count; i++)
        ARRAY_PUSH(tree->edges, (Edge){whole, first_map + i, 1});
    tree->states.items[0] = (State){"", first, count};
    tree->bounds.items[0] = quadtree_enclose(tree, tree->edges.items + first, count);
    size_t states = (size_t)tree->states.count;
    Graph graph = {
        .space = 2,
        .map_count = first_map + count,
        .state_count = tree->states.count,
        .edge_count = tree->edges.count,
        .maps = tree->maps,
        .states = arena_copy(arena, tree->states.items, states, sizeof(State)),
        .edges = arena_copy(arena, tree->edges.items, (size_t)tree->edges.count, sizeof(Edge))};
    return (BoundedSet){arena_copy(arena, &graph, 1, sizeof graph),
                        arena_copy(arena, tree->bounds.items, states, sizeof(Bound))};
}

static Affine square_transform(Vec3 corner, double side) {
    Affine map = affine_scaling(vec(side, side, 0));
    map.shift = corner;
    return map;
}

Target target_fit(Mask mask, const Attractor *attractor) {
    const Bound *bound = &attractor->bounds[0];
    Vec3 size = vec_sub(bound->high, bound->low);
    double span = double_max(size.x, size.y);
    double pixel = (span > 0 ? span : 1) / int_max(mask.width, mask.height);
    Vec3 middle = vec_mix(bound->low, bound->high, 0.5);
    return (Target){mask, vec_add_scaled(middle, vec(mask.width, mask.height, 0), -pixel / 2),
                    pixel};
}

bool collage_accepts(const Graph *graph, Error *error) {
    if (graph->state_count != 1 || graph->states[0].primitive || graph->space != 2)
        return error_set(error, "a collage needs a plain IFS of the plane: affine maps in 2D, with "
                                "no language, further sets or primitives");
    for (int e = 0; e < graph->edge_count; e++) {
        const Map *map = &graph->maps[graph->edges[e].map];
        if (affine_ratio(&map->transform) >= 1)
            return error_set(error,
                             "the collage theorem needs every map to contract, and '%s' stretches "
                             "by %.4g",
                             map->name, affine_ratio(&map->transform));
    }
    return true;
}

bool collage_measure(Collage *collage, const Attractor *attractor, const Target *target,
                     Error *error) {
    const Graph *graph = attractor->graph;
    Arena arena = {0};
    Quadtree tree = {&target->mask,
                     .maps = ARENA_NEW(&arena, Map, QUADRANTS + 1 + graph->edge_count)};
    for (int i = 0; i < QUADRANTS; i++)
        tree.maps[i].transform = square_transform(vec(0.5 * (i & 1), 0.5 * (i >> 1), 0), 0.5);
    ARRAY_PUSH(tree.states, (State){""});
    ARRAY_PUSH(tree.bounds, (Bound){0});
    quadtree_join(&tree, (int[]){FULL, FULL, FULL, FULL});
    int side = 1;
    while (side < int_max(target->mask.width, target->mask.height))
        side *= 2;
    int whole = quadtree_fill(&tree, 0, 0, side);
    if (whole != EMPTY) {
        *collage = (Collage){0};
        Affine placement = square_transform(target->low, side * target->pixel);
        tree.maps[QUADRANTS].transform = placement;
        for (int e = 0; e < graph->edge_count; e++) {
            const Affine *map = graph_transform(graph, &graph->edges[e]);
            tree.maps[QUADRANTS + 1 + e].transform = affine_compose(map, &placement);
            collage->contraction = double_max(affine_ratio(map), collage->contraction);
        }
        BoundedSet original = quadtree_copies(&tree, whole, QUADRANTS, 1, &arena);
        BoundedSet copies = quadtree_copies(&tree, whole, QUADRANTS + 1, graph->edge_count, &arena);
        collage->collage = hausdorff_find(original, copies, TOLERANCE).distance;
        collage->bound = collage->collage.high / (1 - collage->contraction);
        collage->to_attractor =
            hausdorff_find(original, (BoundedSet){graph, attractor->bounds}, TOLERANCE).distance;
    }
    ARRAY_FREE(tree.states);
    ARRAY_FREE(tree.edges);
    ARRAY_FREE(tree.bounds);
    table_free(&tree.numbers);
    arena_free(&arena);
    return whole != EMPTY ||
           error_set(error,
                     "the target's lines are too thin: no pixel is half covered once it is "
                     "shrunk to %dx%d",
                     target->mask.width, target->mask.height);
}
