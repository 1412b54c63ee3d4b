#include "analysis/bounds.h"

#include "base/heap.h"
#include "base/random.h"
#include "base/table.h"

enum { LONGEST_EXPANDING_WORD = 200, SIDES = 6, FARTHEST = SIDES };

static const double CONTRACTING = 0.99999;
static const double TOLERANCE = 1e-7; /* of a state's radius */

typedef struct {
    Affine map;
    int state;
} Part;

typedef struct {
    const Components *components;
    const Graph *graph;
    Bound *bounds;
    Vec3 (*extremes)[SIDES]; /* for each state, the known points farthest along each side */
    long budget;
    ARRAY(Part) parts;
    Heap heap;
} Finder;

static Vec3 side_direction(int side) {
    Vec3 direction = {0};
    direction.at[side / 2] = side % 2 ? 1 : -1;
    return direction;
}

/* Following first edges ends in a cycle, whose fixed point lies on the set; each state on the way
 * gets its image. */
static bool points_seed(Finder *finder) {
    const Graph *graph = finder->graph;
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
            found = affine_fixed_point(&cycle, &finder->bounds[state].point);
        }
        while (length-- > 0) {
            const Edge *edge = graph_edges(graph, path[length]);
            Vec3 point =
                affine_apply(graph_transform(graph, edge), finder->bounds[edge->source].point);
            finder->bounds[path[length]].point = point;
            for (int side = 0; side < SIDES; side++)
                finder->extremes[path[length]][side] = point;
        }
    }
    free(path);
    free(visit);
    return found;
}

static void extremes_offer(Finder *finder, int state, Vec3 point) {
    for (int axis = 0; axis < 3; axis++) {
        Vec3 *pair = &finder->extremes[state][2 * axis];
        pair[0] = point.at[axis] < pair[0].at[axis] ? point : pair[0];
        pair[1] = point.at[axis] > pair[1].at[axis] ? point : pair[1];
    }
}

/* Carries known points along the edges. This nearly finds the box, and gives a good center. */
static void extremes_spread(Finder *finder, const Component *component) {
    const Graph *graph = finder->graph;
    for (int round = 0; round < int_min(3 + 100000 / graph->edge_count, 60); round++) {
        for (int i = 0; i < component->count; i++) {
            int state = component->states[i];
            const Edge *edges = graph_edges(graph, state);
            for (int e = 0; e < graph->states[state].edge_count; e++)
                for (int side = 0; side < 2 * graph->space; side++)
                    extremes_offer(finder, state,
                                   affine_apply(graph_transform(graph, &edges[e]),
                                                finder->extremes[edges[e].source][side]));
        }
    }
}

static void bound_note_extremes(Finder *finder, int state) {
    Bound *bound = &finder->bounds[state];
    for (int axis = 0; axis < 3; axis++) {
        bound->low.at[axis] = finder->extremes[state][2 * axis].at[axis];
        bound->high.at[axis] = finder->extremes[state][2 * axis + 1].at[axis];
    }
}

/* A radius R that serves every state of a component. A word of ratio r < 1 that moves a center by
 * d keeps the balls nested if d + r R <= R; one that leaves the component needs d + r R_source.
 * Words that do neither are extended. Infinity means that this did not end. */
static double radius_enclose(Finder *finder, int state, Part part, int length) {
    const Graph *graph = finder->graph;
    const Bound *source = &finder->bounds[part.state];
    double ratio = affine_ratio(&part.map);
    double move =
        vec_distance(affine_apply(&part.map, source->center), finder->bounds[state].center);
    if (finder->components->of_state[part.state] != finder->components->of_state[state])
        return move + ratio * source->radius;
    if (ratio < CONTRACTING)
        return move / (1 - ratio);
    if (length == LONGEST_EXPANDING_WORD || --finder->budget < 0)
        return INFINITY;
    double radius = 0;
    const Edge *edges = graph_edges(graph, part.state);
    for (int e = 0; e < graph->states[part.state].edge_count && isfinite(radius); e++) {
        Part next = {affine_compose(&part.map, graph_transform(graph, &edges[e])), edges[e].source};
        radius = double_max(radius, radius_enclose(finder, state, next, length + 1));
    }
    return radius;
}

/* What is maximised over a state's set: the coordinate along a side, or the distance from its
 * center. */
typedef struct {
    int state, side;
    double attained;
} Goal;

static double goal_ceiling(const Finder *finder, const Goal *goal, const Part *part) {
    const Bound *bound = &finder->bounds[part->state];
    Vec3 center = affine_apply(&part->map, bound->center);
    if (goal->side != FARTHEST)
        return vec_dot(side_direction(goal->side), center) +
               bound_extent(bound, part->map.row[goal->side / 2]);
    /* With u along the offset c: |c + v|^2 = |c|^2 + 2 |c| u.v + |v|^2. */
    Vec3 offset = vec_sub(center, finder->bounds[goal->state].center);
    double reach = affine_ratio(&part->map) * bound->radius;
    double along = bound_extent(bound, affine_apply_transpose(&part->map, offset));
    return sqrt(vec_dot(offset, offset) + 2 * along + reach * reach);
}

static void goal_try_points(Finder *finder, Goal *goal, const Part *part) {
    for (int side = 0; side < 2 * finder->graph->space; side++) {
        Vec3 point = affine_apply(&part->map, finder->extremes[part->state][side]);
        extremes_offer(finder, goal->state, point);
        double value = goal->side == FARTHEST
                           ? vec_distance(point, finder->bounds[goal->state].center)
                           : vec_dot(side_direction(goal->side), point);
        goal->attained = double_max(value, goal->attained);
    }
}

/* Along a side, parts with one state and one row of coefficients differ only by a constant, so the
 * first to leave the queue speaks for all. A face of a sponge then costs one part a level. */
static bool part_is_repeat(Table *seen, const Goal *goal, const Part *part) {
    if (goal->side == FARTHEST)
        return false;
    Vec3 row = part->map.row[goal->side / 2];
    double length = double_max(vec_length(row), 1e-300);
    uint64_t key = hash_combine((uint64_t)part->state, (uint64_t)llround(log(length) * 1e10));
    for (int i = 0; i < 3; i++)
        key = hash_combine(key, (uint64_t)llround(row.at[i] / length * 1e10));
    return (*table_at(seen, key))++ > 0;
}

/* Follows the most promising edge all the way down, for a good value to prune with. */
static void goal_dive(Finder *finder, Goal *goal, Part part) {
    const Graph *graph = finder->graph;
    for (int depth = 0; depth < 400 && finder->budget > 0; depth++) {
        const Edge *edges = graph_edges(graph, part.state);
        Part best = part;
        double ceiling = -INFINITY;
        for (int e = 0; e < graph->states[part.state].edge_count; e++, finder->budget--) {
            Part next = {affine_compose(&part.map, graph_transform(graph, &edges[e])),
                         edges[e].source};
            double value = goal_ceiling(finder, goal, &next);
            best = value > ceiling ? next : best;
            ceiling = double_max(value, ceiling);
        }
        part = best;
        goal_try_points(finder, goal, &part);
        if (ceiling - goal->attained < TOLERANCE * finder->bounds[goal->state].radius)
            break;
    }
}

/* Branch and bound. Whenever it stops, the result is an upper bound. */
static double goal_maximise(Finder *finder, int state, int side, long budget) {
    const Graph *graph = finder->graph;
    Goal goal = {state, side, -INFINITY};
    Part part = {affine_identity(), state};
    double tolerance = (side == FARTHEST ? 2e-3 : TOLERANCE) * finder->bounds[state].radius;
    finder->budget = budget / 2;
    goal_dive(finder, &goal, part);
    finder->budget += budget / 2;
    finder->parts.count = finder->heap.count = 0;
    Table seen = {0};
    double ceiling;
    for (;;) {
        const Edge *edges = graph_edges(graph, part.state);
        int count = part_is_repeat(&seen, &goal, &part) ? 0 : graph->states[part.state].edge_count;
        for (int e = 0; e < count; e++, finder->budget--) {
            Part next = {affine_compose(&part.map, graph_transform(graph, &edges[e])),
                         edges[e].source};
            double value = goal_ceiling(finder, &goal, &next);
            if (value > goal.attained) {
                heap_push(&finder->heap, value, finder->parts.count);
                ARRAY_PUSH(finder->parts, next);
            }
        }
        ceiling = goal.attained;
        if (!finder->heap.count)
            break;
        HeapEntry top = heap_pop(&finder->heap);
        part = finder->parts.items[top.value];
        goal_try_points(finder, &goal, &part);
        ceiling = double_max(top.priority, goal.attained);
        if (ceiling - goal.attained <= tolerance || finder->budget < 0)
            break;
    }
    table_free(&seen);
    if (ceiling - goal.attained > tolerance) {
        finder->budget = budget / 2;
        goal_dive(finder, &goal, part);
    }
    return ceiling;
}

/* Returns how much the bound shrank, as a fraction of its radius. */
static double bound_tighten(Finder *finder, int state, long budget) {
    Bound *bound = &finder->bounds[state], old = *bound;
    Vec3 low = vec_sub(old.center, old.half), high = vec_add(old.center, old.half);
    for (int axis = 0; axis < finder->graph->space; axis++) {
        low.at[axis] = double_max(-goal_maximise(finder, state, 2 * axis, budget), low.at[axis]);
        high.at[axis] =
            double_min(goal_maximise(finder, state, 2 * axis + 1, budget), high.at[axis]);
    }
    bound->center = vec_mix(low, high, 0.5);
    bound->half = vec_abs(vec_sub(high, bound->center));
    bound->radius =
        double_min(old.radius + vec_distance(old.center, bound->center), vec_length(bound->half));
    bound->radius = double_min(goal_maximise(finder, state, FARTHEST, budget / 4), bound->radius);
    bound_note_extremes(finder, state);
    double shrink = vec_distance(old.half, bound->half) + old.radius - bound->radius;
    return old.radius > 0 ? shrink / old.radius : 0;
}

static bool component_bound(Finder *finder, const Component *component) {
    const Graph *graph = finder->graph;
    extremes_spread(finder, component);
    for (int i = 0; i < component->count; i++) {
        Bound *bound = &finder->bounds[component->states[i]];
        bound_note_extremes(finder, component->states[i]);
        bound->center = vec_mix(bound->low, bound->high, 0.5);
    }
    double radius = 0;
    finder->budget = 100000;
    for (int i = 0; i < component->count; i++) {
        int state = component->states[i];
        radius =
            double_max(radius, radius_enclose(finder, state, (Part){affine_identity(), state}, 0));
    }
    if (!(radius < 1e100))
        return false;
    for (int i = 0; i < component->count; i++) {
        Bound *bound = &finder->bounds[component->states[i]];
        bound->radius = radius;
        bound->half = vec(radius, radius, graph->space == 3 ? radius : 0);
    }
    /* Tighter bounds prune better, so a few cheap rounds beat one long one. */
    long budget = int_min(4000, 100000 / graph->state_count);
    double shrink = 1;
    for (int round = 0; round < 30 && shrink > 1e-3; round++) {
        shrink = 0;
        for (int i = 0; i < component->count; i++)
            shrink = double_max(bound_tighten(finder, component->states[i], budget), shrink);
    }
    return true;
}

bool bounds_find(const Components *components, Bound *bounds) {
    const Graph *graph = components->graph;
    Finder finder = {.components = components, .graph = graph, .bounds = bounds};
    finder.extremes = memory_new((size_t)graph->state_count, sizeof *finder.extremes);
    bool found = points_seed(&finder);
    for (int c = 0; c < components->count && found; c++)
        found = component_bound(&finder, &components->items[c]);
    if (found) /* the root's box is the one that people see */
        bound_tighten(&finder, 0, 60000);
    free(finder.extremes);
    ARRAY_FREE(finder.parts);
    ARRAY_FREE(finder.heap);
    return found;
}
