#include "analysis/orbit/iterate.h"

/* A draw is its map and the state of the generator for that map's random numbers. */
static Vec3 draw_apply(const Graph *graph, const FormulaSystem *system, const Iterate *draw,
                       Vec3 point) {
    Random random = draw->random;
    return system ? formula_system_apply(system, draw->map, point, &random)
                  : affine_apply(&graph->maps[draw->map].transform, point);
}

Iterate *iterates_draw(const Graph *graph, const FormulaSystem *system, const Measure *measure,
                       Vec3 start, int steps, uint64_t seed) {

    Iterate *iterates = NEW(Iterate, steps + 1);
    iterates[0] = (Iterate){MAP_NONE, start, start};
    Random random = {seed};
    for (int n = 1, state = 0; n <= steps;) {
        const Edge *edge = &graph->edges[measure_pick(measure, graph, state, random_unit(&random))];
        state = edge->source;
        if (edge->map != MAP_NONE)
            iterates[n++] = (Iterate){edge->map, start, start, {random_bits(&random)}};
    }
    Affine outer = affine_identity();
    for (int n = 1; n <= steps; n++) {
        const Iterate *next = &iterates[graph->state_count == 1 ? n : steps + 1 - n];
        iterates[n].forward = draw_apply(graph, system, next, iterates[n - 1].forward);
        if (system) {
            for (int k = n; k > 0; k--)
                iterates[n].backward =
                    draw_apply(graph, system, &iterates[k], iterates[n].backward);
        } else {
            outer = affine_compose(&outer, &graph->maps[iterates[n].map].transform);
            iterates[n].backward = affine_apply(&outer, start);
        }
    }
    return iterates;
}
