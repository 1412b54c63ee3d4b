#include "analysis/separation.h"

#include "analysis/fragment.h"
#include "base/table.h"

/* Both are fractions of a set's size. Each subdivision magnifies the rounding error of a neighbour
 * map, and beyond MAX_ROUNDING that error could separate two pieces that touch. */
static const double EPSILON = 1e-9, MAX_ROUNDING = 1e-6;

/* Two pieces, in the coordinates of the first unless that is flat. */
typedef struct {
    Fragment a, b;
    double rounding;
} PiecePair;

/* Pairs whose bounds meet are the states of a graph, and splitting one piece of a pair is an edge.
 * Each point that two pieces share is an infinite path. State 0 leads to the pairs of siblings. */
typedef struct {
    const Attractor *attractor;
    BoundedSet set;
    int component, work;
    double size;
    bool coincident, incomplete;
    ARRAY(PiecePair) pairs;
    ARRAY(State) states;
    ARRAY(Edge) edges; /* each has the map of the split */
    Table numbers;
} NeighbourGraph;

const char *separation_name(SeparationKind kind) {
    static const char *const names[] = {"undecided", "disconnected", "touching", "overlapping"};
    return names[kind];
}

bool component_is_similar(const Components *components, int index) {
    const Graph *graph = components->graph;
    const Component *component = &components->items[index];
    for (int i = 0; i < component->edge_count; i++) {
        const Edge *edge = &graph->edges[component->edges[i]];
        if (components->of_state[edge->source] == index && edge->map != MAP_NONE &&
            !affine_is_similarity(graph_transform(graph, edge), graph->space))
            return false;
    }
    return true;
}

/* Whether the pieces must overlap because their lengths, areas or volumes add up to more than that
 * of the whole. Similar copies of a set that lies in a line or a plane stay in one, so length or
 * area is used for them. */
static bool component_exceeds_volume(const Attractor *attractor, int index) {
    const Graph *graph = attractor->graph;
    const Component *component = &attractor->components.items[index];
    if (!component->cyclic)
        return false;
    const Bound *bound = &attractor->bounds[component->states[0]];
    int dimension = 0;
    for (int axis = 0; axis < graph->space; axis++)
        dimension += bound->high.at[axis] - bound->low.at[axis] > EPSILON * bound->radius;
    if (dimension < graph->space && !component_is_similar(&attractor->components, index))
        return false;
    double *weights = memory_resize(NULL, (size_t)graph->edge_count, sizeof *weights);
    double *values = memory_resize(NULL, (size_t)graph->state_count, sizeof *values);
    for (int i = 0; i < component->edge_count; i++) {
        const Affine *map = graph_transform(graph, &graph->edges[component->edges[i]]);
        double volume = double_max(fabs(affine_determinant(map, graph->space)), 1e-100);
        weights[component->edges[i]] = log(volume) * dimension / graph->space;
    }
    bool exceeds =
        component_perron_solve(&attractor->components, index, weights, NULL, values) > 1e-8;
    free(weights);
    free(values);
    return exceeds;
}

static bool state_is_included(const NeighbourGraph *neighbours, int state) {
    return neighbours->component == SEPARATION_WHOLE ||
           neighbours->attractor->components.of_state[state] == neighbours->component;
}

static bool state_is_point(const NeighbourGraph *neighbours, int state) {
    return neighbours->set.bounds[state].radius <= 1e-14 * neighbours->size;
}

static bool pair_is_disjoint(const NeighbourGraph *neighbours, const PiecePair *pair) {
    BoundedSet set = neighbours->set;
    Vec3 offset = vec_sub(fragment_center(set, &pair->b), fragment_center(set, &pair->a));
    Vec3 directions[] = {vec_unit(offset), vec(1, 0, 0), vec(0, 1, 0), vec(0, 0, 1)};
    for (int i = 0; i <= set.graph->space; i++)
        if (fabs(vec_dot(offset, directions[i])) >
            fragment_extent(set, &pair->a, directions[i]) +
                fragment_extent(set, &pair->b, directions[i]) + pair->rounding * neighbours->size)
            return true;
    return false;
}

/* Takes the shift at the state's center, so that it does not matter where the origin is. */
static uint64_t fragment_key(const NeighbourGraph *neighbours, const Fragment *fragment) {
    uint64_t key = (uint64_t)fragment->state;
    Vec3 center = vec_scale(fragment_center(neighbours->set, fragment), 1 / neighbours->size);
    for (int i = 0; i < neighbours->set.graph->space; i++)
        for (int j = 0; j <= neighbours->set.graph->space; j++)
            key = hash_combine(
                key,
                (uint64_t)llround((j ? fragment->map.row[i].at[j - 1] : center.at[i]) / EPSILON));
    return key;
}

/* Expresses the pair in the coordinates of its first piece, and returns false if that piece's map
 * is singular. A piece that is a point is put second, and only its position is kept. */
static bool pair_normalise(const NeighbourGraph *neighbours, PiecePair *pair) {
    if (state_is_point(neighbours, pair->a.state))
        *pair = (PiecePair){pair->b, pair->a, pair->rounding};
    if (state_is_point(neighbours, pair->b.state))
        pair->b.map = (Affine){.shift = fragment_center(neighbours->set, &pair->b)};
    Affine inverse;
    if (!affine_invert(&pair->a.map, neighbours->set.graph->space, &inverse))
        return false;
    pair->a.map = affine_identity();
    pair->b.map = affine_compose(&inverse, &pair->b.map);
    pair->rounding *= double_max(affine_ratio(&inverse), 1);
    return true;
}

static void pair_add(NeighbourGraph *neighbours, PiecePair pair, int map) {
    neighbours->work--;
    if (!state_is_included(neighbours, pair.a.state) ||
        !state_is_included(neighbours, pair.b.state) || pair_is_disjoint(neighbours, &pair))
        return;
    bool normal = pair_normalise(neighbours, &pair);
    if (pair.rounding > MAX_ROUNDING) {
        neighbours->incomplete = true;
        return;
    }
    uint64_t first = fragment_key(neighbours, &pair.a), second = fragment_key(neighbours, &pair.b);
    neighbours->coincident |= normal && first == second && pair.rounding < EPSILON &&
                              !state_is_point(neighbours, pair.a.state);
    int own = 0,
        *number = normal ? table_at(&neighbours->numbers, hash_combine(first, second)) : &own;
    if (!*number) {
        *number = neighbours->pairs.count;
        ARRAY_PUSH(neighbours->pairs, pair);
        neighbours->work -= 3;
    }
    ARRAY_PUSH(neighbours->edges, (Edge){*number, map, 1});
}

static void siblings_add(NeighbourGraph *neighbours) {
    BoundedSet set = neighbours->set;
    for (int k = 0; k < set.graph->state_count; k++) {
        Fragment whole = fragment_whole(k);
        double rounding = 4e-15 * (1 + vec_length(set.bounds[k].center) / neighbours->size);
        int count = state_is_included(neighbours, k) ? fragment_child_count(set, &whole) : 0;
        for (int i = 1; i < count; i++)
            for (int j = 0; j < i && neighbours->work > 0; j++)
                pair_add(neighbours,
                         (PiecePair){fragment_child(set, &whole, j), fragment_child(set, &whole, i),
                                     rounding},
                         MAP_NONE);
    }
}

/* Splits the larger piece. */
static void pair_split(NeighbourGraph *neighbours, PiecePair pair) {
    BoundedSet set = neighbours->set;
    bool second = fragment_radius(set, &pair.b) > 1.000001 * fragment_radius(set, &pair.a);
    Fragment *side = second ? &pair.b : &pair.a, parent = *side;
    for (int i = 0; i < fragment_child_count(set, &parent); i++) {
        *side = fragment_child(set, &parent, i);
        pair_add(neighbours, pair, graph_edges(set.graph, parent.state)[i].map);
    }
}

/* The s at which the weights (mean ratio)^(share s) have spectral radius 1. */
static double component_mean_dimension(const Components *components, int index, double share) {
    const Graph *graph = components->graph;
    const Component *component = &components->items[index];
    double *slopes = memory_resize(NULL, (size_t)graph->edge_count, sizeof *slopes);
    double *values = memory_resize(NULL, (size_t)graph->state_count, sizeof *values);
    for (int i = 0; i < component->edge_count; i++) {
        const Affine *map = graph_transform(graph, &graph->edges[component->edges[i]]);
        slopes[component->edges[i]] =
            share * log(double_max(affine_mean_ratio(map, graph->space, 0), 1e-300));
    }
    double dimension = component_perron_solve(components, index, NULL, slopes, values);
    free(slopes);
    free(values);
    return dimension;
}

/* Around a cycle of pairs both pieces shrink alike, so half of each split's ratio counts toward the
 * dimension of what they share. A piece may lie along another without ever being the same piece,
 * and then that dimension is as large as its own. */
static Separation neighbours_classify(const NeighbourGraph *neighbours) {
    Graph graph = *neighbours->set.graph;
    graph.states = neighbours->states.items;
    graph.state_count = neighbours->states.count;
    graph.edges = neighbours->edges.items;
    graph.edge_count = neighbours->edges.count;
    Arena arena = {0};
    Components contacts = components_find(&graph, &arena);
    const Components *own = &neighbours->attractor->components;
    double *dimensions = ARENA_NEW(&arena, double, own->count);
    Separation found = {SEPARATION_DISCONNECTED, "the pieces have separate bounds"};
    for (int c = 0; c < contacts.count && found.kind != SEPARATION_UNDECIDED; c++) {
        if (!contacts.items[c].cyclic)
            continue;
        found = (Separation){SEPARATION_TOUCHING,
                             "the pieces meet in finitely many ways, each of lower dimension"};
        const PiecePair *pair = &neighbours->pairs.items[contacts.items[c].states[0]];
        double shared = component_mean_dimension(&contacts, c, 0.5);
        for (int side = 0; side < 2 && !(shared < 1e-6); side++) {
            int index = own->of_state[side ? pair->b.state : pair->a.state];
            if (dimensions[index] == 0 && own->items[index].cyclic)
                dimensions[index] = component_mean_dimension(own, index, 1);
            if (!(shared < dimensions[index] - 1e-6))
                found = (Separation){SEPARATION_UNDECIDED, "one piece may lie along another"};
        }
    }
    arena_free(&arena);
    return found;
}

Separation separation_find(const Attractor *attractor, int component, int work) {
    if (!attractor->contractive)
        return (Separation){SEPARATION_UNDECIDED, "the maps contract only on average"};
    for (int c = 0; c < attractor->components.count; c++)
        if ((component == SEPARATION_WHOLE || component == c) &&
            component_exceeds_volume(attractor, c))
            return (Separation){SEPARATION_OVERLAPPING,
                                "the pieces need more room than the space has"};
    NeighbourGraph neighbours = {attractor,
                                 {attractor->graph, attractor->bounds},
                                 component,
                                 work,
                                 attractor->bounds[0].radius > 0 ? attractor->bounds[0].radius : 1};
    ARRAY_PUSH(neighbours.pairs, (PiecePair){0});
    for (int i = 0; i < neighbours.pairs.count && neighbours.work > 0 && !neighbours.coincident;
         i++) {
        int first = neighbours.edges.count;
        if (i == 0)
            siblings_add(&neighbours);
        else
            pair_split(&neighbours, neighbours.pairs.items[i]);
        ARRAY_PUSH(neighbours.states, (State){"", first, neighbours.edges.count - first});
    }
    Separation found = {SEPARATION_UNDECIDED, "the pieces come close in too many ways"};
    if (neighbours.coincident)
        found = (Separation){SEPARATION_OVERLAPPING, "two addresses give the same piece"};
    else if (neighbours.work > 0 && !neighbours.incomplete)
        found = neighbours_classify(&neighbours);
    ARRAY_FREE(neighbours.pairs);
    ARRAY_FREE(neighbours.states);
    ARRAY_FREE(neighbours.edges);
    table_free(&neighbours.numbers);
    return found;
}
