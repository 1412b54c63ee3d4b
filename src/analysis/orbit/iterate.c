#include "analysis/orbit/iterate.h"

/* A draw is its map and the state of the generator for that map's random numbers. */
static Vec3 draw_apply(const Model *model, const Iterate *draw, Vec3 point) {
    Random random = draw->random;
    return model_apply(model, draw->map, point, &random);
}

Iterate *iterates_draw(const Model *model, const Measure *measure, Vec3 start, int steps,
                       uint64_t seed) {
    const Graph *graph = model_words(model);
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
        iterates[n].forward = draw_apply(model, next, iterates[n - 1].forward);
        if (model_has_formulas(model)) {
            for (int k = n; k > 0; k--)
                iterates[n].backward = draw_apply(model, &iterates[k], iterates[n].backward);
        } else {
            outer = affine_compose(&outer, &graph->maps[iterates[n].map].transform);
            iterates[n].backward = affine_apply(&outer, start);
        }
    }
    return iterates;
}
