#include "analysis/bounds.h"

#include "analysis/fragment.h"
#include "base/heap.h"
#include "base/random.h"
#include "base/table.h"

enum { MAX_EXPANDING_LENGTH = 200, SIDES = 6, FARTHEST = SIDES };

/* For each map of a word, so that a rotation with rounded entries does not count as contracting. */
static const double MAX_CONTRACTING_RATIO = 0.99999;
static const double TOLERANCE = 1e-7; /* of a state's radius */

typedef struct {
    const Components *components;
    const Graph *graph;
    Bound *bounds;
    Vec3 (*extremes)[SIDES]; /* for each state, the known points farthest along each side */
    long budget;
    ARRAY(Fragment) pieces;
    Heap heap;
} BoundsSearch;

static Vec3 side_direction(int side) {
    Vec3 direction = {0};
    direction.at[side / 2] = side % 2 ? 1 : -1;
    return direction;
}

/* Finds one point on each state's set. Following first edges ends in a cycle, whose fixed point
 * lies on the set, and each state on the way gets an image of that point. */
static bool points_seed(BoundsSearch *search) {
    const Graph *graph = search->graph;
    int *path = NEW(int, graph->state_count), *visit = NEW(int, graph->state_count);
    bool found = true;
    for (int start = 0; start < graph->state_count && found; start++) {
        int length = 0, state = start;
        for (; !visit[state]; state = graph_edges(graph, state)->source) {
            visit[state] = start + 1;
            path[length++] = state;
        }
        if (visit[state] == start + 1) {
            Affine cycle = affine_identity();
            int at = state;
            do {
                cycle = affine_compose(&cycle, graph_transform(graph, graph_edges(graph, at)));
                at = graph_edges(graph, at)->source;
            } while (at != state);
            found = affine_fixed_point(&cycle, &search->bounds[state].point);
        }
        while (length-- > 0) {
            const Edge *edge = graph_edges(graph, path[length]);
            Vec3 point =
                affine_apply(graph_transform(graph, edge), search->bounds[edge->source].point);
            search->bounds[path[length]].point = point;
            for (int side = 0; side < SIDES; side++)
                search->extremes[path[length]][side] = point;
        }
    }
    free(path);
    free(visit);
    return found;
}

static void extremes_update(BoundsSearch *search, int state, Vec3 point) {
    for (int axis = 0; axis < 3; axis++) {
        Vec3 *pair = &search->extremes[state][2 * axis];
        pair[0] = point.at[axis] < pair[0].at[axis] ? point : pair[0];
        pair[1] = point.at[axis] > pair[1].at[axis] ? point : pair[1];
    }
}

/* Maps the known extreme points along the edges. This nearly finds the box, and gives a good
 * center. */
static void extremes_propagate(BoundsSearch *search, const Component *component) {
    const Graph *graph = search->graph;
    for (int round = 0; round < int_min(3 + 100000 / graph->edge_count, 60); round++) {
        for (int i = 0; i < component->count; i++) {
            int state = component->states[i];
            const Edge *edges = graph_edges(graph, state);
            for (int e = 0; e < graph->states[state].edge_count; e++)
                for (int side = 0; side < 2 * graph->space; side++)
                    extremes_update(search, state,
                                    affine_apply(graph_transform(graph, &edges[e]),
                                                 search->extremes[edges[e].source][side]));
        }
    }
}

static void bound_copy_extremes(BoundsSearch *search, int state) {
    Bound *bound = &search->bounds[state];
    for (int axis = 0; axis < 3; axis++) {
        bound->low.at[axis] = search->extremes[state][2 * axis].at[axis];
        bound->high.at[axis] = search->extremes[state][2 * axis + 1].at[axis];
    }
}

/* A radius R that serves every state of a component. A word of ratio r < 1 that moves a center by
 * d keeps the balls nested if d + r R <= R; one that leaves the component needs d + r R_source.
 * Words that do neither are extended. Infinity means that this did not end. */
static double invariant_radius(BoundsSearch *search, int state, Fragment piece, int length) {
    const Graph *graph = search->graph;
    const Bound *source = &search->bounds[piece.state];
    double ratio = affine_ratio(&piece.map);
    double move =
        vec_distance(affine_apply(&piece.map, source->center), search->bounds[state].center);
    if (search->components->of_state[piece.state] != search->components->of_state[state])
        return move + ratio * source->radius;
    if (ratio < pow(MAX_CONTRACTING_RATIO, int_max(length, 1)))
        return move / (1 - ratio);
    if (length == MAX_EXPANDING_LENGTH || --search->budget < 0)
        return INFINITY;
    double radius = 0;
    const Edge *edges = graph_edges(graph, piece.state);
    for (int e = 0; e < graph->states[piece.state].edge_count && isfinite(radius); e++) {
        Fragment next = {affine_compose(&piece.map, graph_transform(graph, &edges[e])),
                         edges[e].source};
        radius = double_max(radius, invariant_radius(search, state, next, length + 1));
    }
    return radius;
}

/* What is maximised over a state's set: the coordinate along a side, or the distance from its
 * center. */
typedef struct {
    int state, side;
    double attained;
} Objective;

static double objective_upper_bound(const BoundsSearch *search, const Objective *objective,
                                    const Fragment *piece) {
    const Bound *bound = &search->bounds[piece->state];
    Vec3 center = affine_apply(&piece->map, bound->center);
    if (objective->side != FARTHEST)
        return vec_dot(side_direction(objective->side), center) +
               bound_extent(bound, piece->map.row[objective->side / 2]);
    /* With u along the offset c: |c + v|^2 = |c|^2 + 2 |c| u.v + |v|^2. */
    Vec3 offset = vec_sub(center, search->bounds[objective->state].center);
    double radius = affine_ratio(&piece->map) * bound->radius;
    double along = bound_extent(bound, affine_apply_transpose(&piece->map, offset));
    return sqrt(vec_dot(offset, offset) + 2 * along + radius * radius);
}

static void objective_try_points(BoundsSearch *search, Objective *objective,
                                 const Fragment *piece) {
    for (int side = 0; side < 2 * search->graph->space; side++) {
        Vec3 point = affine_apply(&piece->map, search->extremes[piece->state][side]);
        extremes_update(search, objective->state, point);
        double value = objective->side == FARTHEST
                           ? vec_distance(point, search->bounds[objective->state].center)
                           : vec_dot(side_direction(objective->side), point);
        objective->attained = double_max(value, objective->attained);
    }
}

/* Along an axis, pieces with the same state and the same row of coefficients differ only by a
 * constant, so only the first to leave the queue need be expanded. A face of a sponge then costs
 * one piece for each level. */
static bool piece_is_duplicate(Table *seen, const Objective *objective, const Fragment *piece) {
    if (objective->side == FARTHEST)
        return false;
    Vec3 row = piece->map.row[objective->side / 2];
    double length = double_max(vec_length(row), 1e-300);
    uint64_t key = hash_combine((uint64_t)piece->state, (uint64_t)llround(log(length) * 1e10));
    for (int i = 0; i < 3; i++)
        key = hash_combine(key, (uint64_t)llround(row.at[i] / length * 1e10));
    return (*table_at(seen, key))++ > 0;
}

/* A greedy descent along the edges with the highest upper bound, which finds a good value to prune
 * with. */
static void objective_descend(BoundsSearch *search, Objective *objective, Fragment piece) {
    const Graph *graph = search->graph;
    for (int depth = 0; depth < 400 && search->budget > 0; depth++) {
        const Edge *edges = graph_edges(graph, piece.state);
        Fragment best = piece;
        double upper = -INFINITY;
        for (int e = 0; e < graph->states[piece.state].edge_count; e++, search->budget--) {
            Fragment next = {affine_compose(&piece.map, graph_transform(graph, &edges[e])),
                             edges[e].source};
            double value = objective_upper_bound(search, objective, &next);
            best = value > upper ? next : best;
            upper = double_max(value, upper);
        }
        piece = best;
        objective_try_points(search, objective, &piece);
        if (upper - objective->attained < TOLERANCE * search->bounds[objective->state].radius)
            break;
    }
}

/* Branch and bound. Whenever it stops, the result is an upper bound. */
static double objective_maximise(BoundsSearch *search, int state, int side, long budget) {
    const Graph *graph = search->graph;
    Objective objective = {state, side, -INFINITY};
    Fragment piece = {affine_identity(), state};
    double tolerance = (side == FARTHEST ? 2e-3 : TOLERANCE) * search->bounds[state].radius;
    search->budget = budget / 2;
    objective_descend(search, &objective, piece);
    search->budget += budget / 2;
    search->pieces.count = search->heap.count = 0;
    Table seen = {0};
    double upper;
    for (;;) {
        const Edge *edges = graph_edges(graph, piece.state);
        int count = piece_is_duplicate(&seen, &objective, &piece)
                        ? 0
                        : graph->states[piece.state].edge_count;
        for (int e = 0; e < count; e++, search->budget--) {
            Fragment next = {affine_compose(&piece.map, graph_transform(graph, &edges[e])),
                             edges[e].source};
            double value = objective_upper_bound(search, &objective, &next);
            if (value > objective.attained) {
                heap_push(&search->heap, value, search->pieces.count);
                ARRAY_PUSH(search->pieces, next);
            }
        }
        upper = objective.attained;
        if (!search->heap.count)
            break;
        HeapEntry top = heap_pop(&search->heap);
        piece = search->pieces.items[top.value];
        objective_try_points(search, &objective, &piece);
        upper = double_max(top.priority, objective.attained);
        if (upper - objective.attained <= tolerance || search->budget < 0)
            break;
    }
    table_free(&seen);
    if (upper - objective.attained > tolerance) {
        search->budget = budget / 2;
        objective_descend(search, &objective, piece);
    }
    return upper;
}

/* Returns how much the bound shrank, as a fraction of its radius. */
static double bound_tighten(BoundsSearch *search, int state, long budget) {
    Bound *bound = &search->bounds[state], old = *bound;
    Vec3 low = vec_sub(old.center, old.half), high = vec_add(old.center, old.half);
    for (int axis = 0; axis < search->graph->space; axis++) {
        low.at[axis] =
            double_max(-objective_maximise(search, state, 2 * axis, budget), low.at[axis]);
        high.at[axis] =
            double_min(objective_maximise(search, state, 2 * axis + 1, budget), high.at[axis]);
    }
    bound->center = vec_mix(low, high, 0.5);
    bound->half = vec_abs(vec_sub(high, bound->center));
    bound->radius =
        double_min(old.radius + vec_distance(old.center, bound->center), vec_length(bound->half));
    bound->radius =
        double_min(objective_maximise(search, state, FARTHEST, budget / 4), bound->radius);
    bound_copy_extremes(search, state);
    double shrink = vec_distance(old.half, bound->half) + old.radius - bound->radius;
    return old.radius > 0 ? shrink / old.radius : 0;
}

static bool component_bound(BoundsSearch *search, const Component *component) {
    const Graph *graph = search->graph;
    extremes_propagate(search, component);
    for (int i = 0; i < component->count; i++) {
        Bound *bound = &search->bounds[component->states[i]];
        bound_copy_extremes(search, component->states[i]);
        bound->center = vec_mix(bound->low, bound->high, 0.5);
    }
    double radius = 0;
    search->budget = 100000;
    for (int i = 0; i < component->count; i++) {
        int state = component->states[i];
        radius = double_max(
            radius, invariant_radius(search, state, (Fragment){affine_identity(), state}, 0));
    }
    if (!(radius < 1e100))
        return false;
    for (int i = 0; i < component->count; i++) {
        Bound *bound = &search->bounds[component->states[i]];
        bound->radius = radius;
        bound->half = vec(radius, radius, graph->space == 3 ? radius : 0);
    }
    /* Tighter bounds prune better, so a few cheap rounds beat one long one. */
    long budget = int_min(4000, 100000 / graph->state_count);
    double shrink = 1;
    for (int round = 0; round < 30 && shrink > 1e-3; round++) {
        shrink = 0;
        for (int i = 0; i < component->count; i++)
            shrink = double_max(bound_tighten(search, component->states[i], budget), shrink);
    }
    return true;
}

bool bounds_find(const Components *components, Bound *bounds) {
    const Graph *graph = components->graph;
    BoundsSearch search = {.components = components, .graph = graph, .bounds = bounds};
    search.extremes = memory_new((size_t)graph->state_count, sizeof *search.extremes);
    bool found = points_seed(&search);
    for (int c = 0; c < components->count && found; c++)
        found = component_bound(&search, &components->items[c]);
    if (found) /* the root's box is the one that people see */
        bound_tighten(&search, 0, 60000);
    free(search.extremes);
    ARRAY_FREE(search.pieces);
    ARRAY_FREE(search.heap);
    return found;
}
