#include "analysis/orbit/shift.h"

#include "analysis/orbit/address.h"

static const double PRECISION = 1e-13, ON_THE_SET = 1e-10; /* of the set's radius */

/* Picks at random one of the invertible edges whose pieces hold the point, looking through any
 * inclusions. Returns -1 if there is none. */
static int edge_containing(const Attractor *attractor, int state, Vec3 point, Random *random) {
    const Graph *graph = attractor->graph;
    double tolerance = ON_THE_SET * attractor->bounds[0].radius;
    bool *states = NEW(bool, graph->state_count);
    states[state] = true;
    states_step(graph, states, MAP_NONE);
    int chosen = -1, candidates = 0;
    for (int k = 0; k < graph->state_count; k++) {
        int first = graph->states[k].first_edge;
        for (int e = first; e < first + graph->states[k].edge_count && states[k]; e++) {
            const Edge *edge = &graph->edges[e];
            Affine inverse;
            Vec3 nearest;
            if (edge->map != MAP_NONE && edge->map < graph->named_count &&
                affine_invert(graph_transform(graph, edge), graph->space, &inverse) &&
                image_distance(attractor, edge->source, graph_transform(graph, edge), point,
                               tolerance, tolerance, &nearest) <= tolerance &&
                random_below(random, ++candidates) == 0)
                chosen = e;
        }
    }
    free(states);
    return chosen;
}

/* The nearest point of the state's set, or the point itself if it is on the set already. */
static Vec3 point_project(const Attractor *attractor, int state, Vec3 point) {
    Affine whole = affine_identity();
    Vec3 nearest = point;
    double enough = PRECISION * attractor->bounds[0].radius;
    return image_distance(attractor, state, &whole, point, enough, INFINITY, &nearest) <= enough
               ? point
               : nearest;
}

/* Going back from the last point, each map shrinks the gap so far, and the error of one step, by
 * its ratio s at least. So no gap exceeds s e + s^2 e + ... = s e / (1 - s). */
static void orbit_shadow(ShiftOrbit *orbit, const Graph *graph) {
    ShiftStep *steps = orbit->steps.items;
    double ratio = 0;
    for (int n = orbit->steps.count - 2; n >= 0; n--) {
        const Affine *map = &graph->maps[steps[n].map].transform;
        steps[n].shadow = affine_apply(map, steps[n + 1].shadow);
        ratio = double_max(affine_ratio(map), ratio);
    }
    orbit->bound = ratio < 1 ? ratio * orbit->error / (1 - ratio) : INFINITY;
}

bool shift_orbit(ShiftOrbit *orbit, const Attractor *attractor, Vec3 start, int steps, double noise,
                 Random *random, Error *error) {
    const Graph *graph = attractor->graph;
    *orbit = (ShiftOrbit){0};
    Vec3 point = point_project(attractor, 0, start);
    for (int n = 0, state = 0; n < steps; n++) {
        int e = edge_containing(attractor, state, point, random);
        if (e < 0)
            return error_set(error,
                             "at step %d the orbit is in a primitive or in the image of a flat "
                             "map, where the shift has no map to undo",
                             n);
        ARRAY_PUSH(orbit->steps, (ShiftStep){point, point, graph->edges[e].map});
        Affine inverse;
        affine_invert(graph_transform(graph, &graph->edges[e]), graph->space, &inverse);
        Vec3 exact = affine_apply(&inverse, point), direction = {0};
        for (int axis = 0; axis < graph->space; axis++)
            direction.at[axis] = random_unit(random) - 0.5;
        state = graph->edges[e].source;
        point = point_project(attractor, state, vec_add_scaled(exact, vec_unit(direction), noise));
        orbit->error = double_max(vec_distance(point, exact), orbit->error);
    }
    ARRAY_PUSH(orbit->steps, (ShiftStep){point, point, MAP_NONE});
    orbit_shadow(orbit, graph);
    return true;
}
