/* Models in which some map is a formula or a chain of variations. */
#pragma once

#include "base/error.h"
#include "model/formulas/chain.h"
#include "model/graph.h"

enum {
    FORMULA_MAX_MAPS = 64,       /* that are written as formulas, in a model */
    FORMULA_MAX_LENGTH = 4096,   /* numbers, names and operations in all of those */
    CHAINS_MAX_LENGTH = 1 << 20, /* instructions in all maps, with all that they call */
    SYSTEM_MAX_STEPS = 16384,    /* in the code of all maps that differ in more than numbers */
    SYSTEM_MAX_FINALS = 8,
};

/* A map that is applied to a copy of each point, just before that is drawn. */
typedef struct {
    Chain chain;
    ColorBlend color;
    double chance; /* that it is applied */
    bool has_chance;
} FinalMap;

typedef struct {
    int space;            /* 1, 2 or 3 */
    Graph graph;          /* its words; the transform of a map with a chain means nothing */
    const Chain **chains; /* for each map of the graph; NULL for an affine one */
    const FinalMap *finals;
    int final_count;
    bool uses_degrees; /* in a trigonometric function */

    /* formula_system_compile fills the rest. */
    bool has_variations;
    const Code *codes; /* for each map, and then for the identity */
    Code final;        /* all the final maps */
    /* Maps whose codes have the same steps have one structure. These number them from 0. */
    const int *structures;
    int structure_count;
} FormulaSystem;

bool formula_system_compile(FormulaSystem *system, Arena *arena, Error *error);

/* Where a map, or MAP_NONE, stands in `codes` and `structures`. */
static inline int formula_system_index(const FormulaSystem *system, int map) {
    return map == MAP_NONE ? system->graph.map_count : map;
}

static inline Vec3 formula_system_apply(const FormulaSystem *system, int map, Vec3 point,
                                        Random *random) {
    return map == MAP_NONE ? point : code_apply(&system->codes[map], point, random);
}

/* Whether the system is one of affine maps in all but its spelling. If so, `maps` becomes the
 * graph's maps as they are seen through the final ones. */
bool formula_system_to_affine(const FormulaSystem *system, Map *maps);

/* What all the final maps together do to the colour coordinate, if all are always applied. */
ColorBlend formula_system_final_color(const FormulaSystem *system);
