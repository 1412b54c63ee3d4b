#include "analysis/orbit/iterate.h"

Iterate *iterates_draw(const Attractor *attractor, Vec3 start, int steps, uint64_t seed) {
    const Graph *graph = attractor->graph;
    Iterate *iterates = NEW(Iterate, steps + 1);
    iterates[0] = (Iterate){MAP_NONE, start, start};
    Random random = {seed};
    Affine outer = affine_identity();
    for (int n = 1, state = 0; n <= steps;) {
        const Edge *edge =
            &graph->edges[measure_pick(&attractor->measure, graph, state, random_unit(&random))];
        state = edge->source;
        if (edge->map == MAP_NONE)
            continue;
        outer = affine_compose(&outer, graph_transform(graph, edge));
        iterates[n++] = (Iterate){edge->map, .backward = affine_apply(&outer, start)};
    }
    for (int n = 1; n <= steps; n++) {
        int map = iterates[graph->state_count == 1 ? n : steps + 1 - n].map;
        iterates[n].forward = affine_apply(&graph->maps[map].transform, iterates[n - 1].forward);
    }
    return iterates;
}
