#include "kinds/affine/hutchinson/prototypes.h"

#include "kinds/affine/scene.h"
#include "render/floats.h"

#include <limits.h>

enum {
    BUDGET = 30000,
    MAX_FIGURES = 1 << 20, /* past this, a new prototype is a single box */
};

static IteratePrototype prototype_build(PrototypeCache *cache, const Scene *scene, int state,
                                        int steps, int level, OverlapFilter *filter) {
    const AffineScene *affine = affine_scene(scene);
    const Attractor *attractor = &affine->attractor;
    bool full = cache->figures.count > MAX_FIGURES;
    double finest = attractor->bounds[state].radius * exp2(full ? 0 : -0.5 * level) * 1.000001;
    IteratePrototype prototype = {cache->figures.count};
    Table occupied = {0};
    IterateNodes stack = {0};
    Affine root = affine_identity();
    root = attractor->graph->space == 2 ? affine_flatten(root) : root;
    ARRAY_PUSH(stack, (IterateNode){{root, 1, .address = {NULL, -1}, .state = state}, steps});
    while (stack.count > 0 && !overlap_filter_over_budget(filter)) {
        IterateNode node = stack.items[--stack.count];
        if (!overlap_filter_admits(filter, attractor, &node))
            continue;
        prototype.depth = int_max(steps - node.steps, prototype.depth);
        StartFigure figure = affine->start.figures[node.piece.state];
        if (!node.is_figure) {
            if (node.steps == 0 || piece_radius(attractor, &node.piece) > finest) {
                iterate_node_split(scene, &node, NULL, &stack);
                continue;
            }
            /* Pieces this small are drawn a pixel wide, so those within a third of a pixel are
             * duplicates. */
            uint64_t cell = grid_cell_key(0, node.piece.map.shift, double_max(finest / 3, 1e-300));
            if ((*table_at(&occupied, cell))++)
                continue;
            figure =
                (StartFigure){FIGURE_BOX, affine_scaling(attractor->bounds[node.piece.state].half)};
        }
        Affine map = affine_compose(&node.piece.map, &figure.map);
        PrototypeFigure stored = {.figure = figure.kind};
        rows_store(stored.rows, &map);
        ARRAY_PUSH(cache->figures, stored);
        prototype.count++;
    }
    prototype.pruned = filter->dropped || overlap_filter_over_budget(filter) || (full && level > 0);
    table_free(&occupied);
    ARRAY_FREE(stack);
    return prototype;
}

static IteratePrototype prototype_lookup(PrototypeCache *cache, const Scene *scene, int state,
                                         int steps, int level) {
    uint64_t key = hash_combine(hash_combine((uint64_t)state, (uint64_t)steps), (uint64_t)level);
    int *index = table_at(&cache->indices, key);
    if (!*index) {
        OverlapFilter filter = {BUDGET};
        IteratePrototype prototype = {cache->figures.count};
        do {
            cache->figures.count = prototype.first;
            prototype = prototype_build(cache, scene, state, steps, level, &filter);
        } while (overlap_filter_retry(&filter));
        ARRAY_PUSH(cache->list, prototype);
        *index = cache->list.count;
    }
    return cache->list.items[*index - 1];
}

/* If every piece becomes too small to split before the node's steps run out, the prototype is the
 * same as for unlimited steps. */
IteratePrototype prototype_cache_find(PrototypeCache *cache, const Scene *scene,
                                      const IterateNode *node, double resolution) {
    int level = (int)ceil(2 * log2(clamp(resolution, 1, 1024))), state = node->piece.state;
    IteratePrototype unlimited = prototype_lookup(cache, scene, state, INT_MAX, level);
    return node->steps > unlimited.depth
               ? unlimited
               : prototype_lookup(cache, scene, state, node->steps, level);
}

void prototype_cache_upload(PrototypeCache *cache, Gpu *gpu) {
    if (cache->uploaded < cache->figures.count)
        buffer_upload(gpu, &cache->table, GL_RGBA32UI, cache->figures.items,
                      sizeof(PrototypeFigure) * (size_t)cache->figures.count);
    cache->uploaded = cache->figures.count;
}

void prototype_cache_free(PrototypeCache *cache) {
    ARRAY_FREE(cache->list);
    ARRAY_FREE(cache->figures);
    table_free(&cache->indices);
    resource_free(&cache->table);
}
