#include "kinds/affine/escape/bounds.h"

#include "kinds/affine/scene.h"
#include "render/floats.h"

double escape_bounds_weight(const EscapeBounds *ladder, int state, int edge) {
    const Graph *graph = &affine_scene(ladder->scene)->graph;
    const Edge *own = &graph->edges[edge];
    if (!ladder->by_size)
        return own->map != MAP_NONE;
    double ratio = affine_scene(ladder->scene)->attractor.measure.edges[edge].ratio;
    return log(ladder->radii[state] / (ratio * ladder->radii[own->source]));
}

EscapeBounds escape_bounds_make(const Scene *scene, bool by_size) {
    const Graph *graph = &affine_scene(scene)->graph;
    EscapeBounds ladder = {scene, branches_make(&affine_scene(scene)->attractor), .similar = true,
                           .by_size = by_size};
    const Branches *branches = &ladder.branches;
    ladder.radii = branches_nest(branches, &affine_scene(scene)->attractor);
    ladder.weights = NEW(double, branches->limbs.count);
    ladder.reaches = NEW(double, graph->state_count);
    for (int k = 0; k < graph->state_count; k++) {
        for (int i = branches->first[k]; i < branches->first[k + 1]; i++) {
            const EscapeEdge *limb = &branches->limbs.items[i];
            ladder.weights[i] = escape_bounds_weight(&ladder, k, limb->edge);
            ladder.reaches[k] = double_max(ladder.weights[i], ladder.reaches[k]);
            ladder.similar &=
                affine_is_similarity(&limb->map, graph->space) && affine_ratio(&limb->map) > 1e-6;
        }
    }
    return ladder;
}

void escape_bounds_free(EscapeBounds *ladder) {
    branches_free(&ladder->branches);
    free(ladder->radii);
    free(ladder->weights);
    free(ladder->reaches);
}

Branch *escape_bounds_table(const EscapeBounds *ladder, bool inverse) {
    const Branches *branches = &ladder->branches;
    const Graph *graph = &affine_scene(ladder->scene)->graph;
    Branch *table = NEW(Branch, branches->limbs.count);
    for (int k = 0; k < graph->state_count; k++) {
        for (int i = branches->first[k]; i < branches->first[k + 1]; i++) {
            const EscapeEdge *limb = &branches->limbs.items[i];
            Affine map = limb->map;
            for (int row = 0; row < 3; row++)
                map.row[row] =
                    vec_scale(map.row[row], ladder->radii[limb->state] / ladder->radii[k]);
            map.shift = vec_scale(map.shift, 1 / ladder->radii[k]);
            table[i] = (Branch){.ratio = (float)affine_ratio(&map),
                                .weight = (float)ladder->weights[i],
                                .first = branches->first[limb->state],
                                .count = branches_count(branches, limb->state)};
            table[i].extents =
                float4_make(vec(map.shift.x, map.shift.y, table[i].ratio), table[i].weight);
            if (inverse)
                affine_invert(&map, graph->space, &map);
            rows_store(table[i].rows, &map);
        }
    }
    return table;
}
