/* Instancing for small pieces. A prototype is a state's iterate as a list of figures, split down to
 * some fraction of its size. All small pieces of that state share it, and the device transforms it
 * by each piece's map. */
#pragma once

#include "gpu/resource.h"
#include "hutchinson_layouts.h"
#include "kinds/affine/hutchinson/traversal.h"

typedef struct {
    int first, count; /* of the figures */
    int depth;        /* the most steps from the root to any figure */
    bool pruned;
} IteratePrototype;

/* A zeroed cache is a valid empty one. It must always be used with one scene. */
typedef struct {
    ARRAY(IteratePrototype) list;
    Table indices;
    ARRAY(PrototypeFigure) figures;
    int uploaded; /* how many figures the device has */
    Resource table;
} PrototypeCache;

/* Returns the node's prototype, in which a piece is not split once it is `resolution` times smaller
 * than the node. */
IteratePrototype prototype_cache_find(PrototypeCache *cache, const Scene *scene,
                                      const IterateNode *node, double resolution);

/* Brings the device's table up to date. */
void prototype_cache_upload(PrototypeCache *cache, Gpu *gpu);
void prototype_cache_free(PrototypeCache *cache);
