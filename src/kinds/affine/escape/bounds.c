#include "kinds/affine/escape/bounds.h"

#include "kinds/affine/scene.h"
#include "render/floats.h"

double escape_bounds_weight(const EscapeBounds *bounds, int state, int edge) {
    const AffineScene *affine = affine_scene(bounds->scene);
    const Graph *graph = &affine->graph;
    const Edge *graph_edge = &graph->edges[edge];
    if (!bounds->by_size)
        return graph_edge->map != MAP_NONE;
    double ratio = affine->attractor.measure.edges[edge].ratio;
    return log(bounds->radii[state] / (ratio * bounds->radii[graph_edge->source]));
}

EscapeBounds escape_bounds_make(const Scene *scene, bool by_size) {
    const AffineScene *affine = affine_scene(scene);
    const Graph *graph = &affine->graph;
    EscapeBounds bounds = {scene, branches_make(&affine->attractor), .similar = true,
                           .by_size = by_size};
    const Branches *branches = &bounds.branches;
    bounds.radii = branches_nested_radii(branches, &affine->attractor);
    bounds.weights = NEW(double, branches->edges.count);
    bounds.max_weights = NEW(double, graph->state_count);
    for (int k = 0; k < graph->state_count; k++) {
        for (int i = branches->first[k]; i < branches->first[k + 1]; i++) {
            const EscapeEdge *branch = &branches->edges.items[i];
            bounds.weights[i] = escape_bounds_weight(&bounds, k, branch->edge);
            bounds.max_weights[k] = double_max(bounds.weights[i], bounds.max_weights[k]);
            bounds.similar &= affine_is_similarity(&branch->map, graph->space) &&
                              affine_ratio(&branch->map) > 1e-6;
        }
    }
    return bounds;
}

void escape_bounds_free(EscapeBounds *bounds) {
    branches_free(&bounds->branches);
    free(bounds->radii);
    free(bounds->weights);
    free(bounds->max_weights);
}

Branch *escape_bounds_table(const EscapeBounds *bounds, bool inverse) {
    const Branches *branches = &bounds->branches;
    const Graph *graph = &affine_scene(bounds->scene)->graph;
    Branch *table = NEW(Branch, branches->edges.count);
    for (int k = 0; k < graph->state_count; k++) {
        for (int i = branches->first[k]; i < branches->first[k + 1]; i++) {
            const EscapeEdge *branch = &branches->edges.items[i];
            Affine map = branch->map;
            for (int row = 0; row < 3; row++)
                map.row[row] =
                    vec_scale(map.row[row], bounds->radii[branch->state] / bounds->radii[k]);
            map.shift = vec_scale(map.shift, 1 / bounds->radii[k]);
            table[i] = (Branch){.ratio = (float)affine_ratio(&map),
                                .weight = (float)bounds->weights[i],
                                .first = branches->first[branch->state],
                                .count = branches_count(branches, branch->state)};
            table[i].extents =
                float4_make(vec(map.shift.x, map.shift.y, table[i].ratio), table[i].weight);
            if (inverse)
                affine_invert(&map, graph->space, &map);
            rows_store(table[i].rows, &map);
        }
    }
    return table;
}
