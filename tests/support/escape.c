#include "support/escape.h"

#include "base/memory.h"

void escape_prepare(EscapeReference *reference) {
    const Graph *graph = reference->graph;
    reference->inverses = NEW(Affine, graph->map_count);
    reference->ratios = NEW(double, graph->map_count);
    for (int m = 0; m < graph->map_count; m++) {
        affine_invert(&graph->maps[m].transform, graph->space, &reference->inverses[m]);
        reference->ratios[m] = affine_ratio(&graph->maps[m].transform);
    }
}

void escape_release(EscapeReference *reference) {
    free(reference->inverses);
    free(reference->ratios);
}

/* 1 on the surface of the thickened ball, for a piece drawn at `scale`. */
static double ball_distance(const EscapeReference *reference, int state, Vec3 point, double scale) {
    Vec3 offset = vec_sub(point, reference->centers[state]);
    double radius = scale * reference->radii[state];
    return scale * sqrt(vec_dot(offset, offset) /
                        (radius * radius + reference->thickness * reference->thickness));
}

/* The most steps that a point inside a ball still takes; infinite if it never leaves. */
static double steps_left(const EscapeReference *reference, int state, Vec3 point, double scale,
                         double distance) {
    const Edge *edges = graph_edges(reference->graph, state);
    double best = 0;
    for (int e = 0; e < reference->graph->states[state].edge_count && isfinite(best); e++) {
        int map = edges[e].map, source = edges[e].source;
        if (map == MAP_NONE) {
            best = double_max(steps_left(reference, source, point, scale, distance), best);
            continue;
        }
        Vec3 back = affine_apply(&reference->inverses[map], point);
        double smaller = scale * reference->ratios[map];
        double away = ball_distance(reference, source, back, smaller);
        if (away > 1)
            best = double_max((1 - distance) / (away - distance), best);
        else if (smaller * reference->radii[source] <= reference->end)
            best = INFINITY;
        else
            best = double_max(1 + steps_left(reference, source, back, smaller, away), best);
    }
    return best;
}

double escape_time(const EscapeReference *reference, Vec3 point) {
    double distance = ball_distance(reference, 0, point, 1);
    double time = distance > 1 ? 1 / distance : 1 + steps_left(reference, 0, point, 1, distance);
    return isinf(time) ? -1 : time;
}
