/* Maps given by formulas, which may draw random numbers, and their evaluation on the host. */
#pragma once

#include "base/random.h"
#include "model/formula.h"
#include "model/graph.h"

enum {
    FORMULA_MAX_DRAWS = 16,    /* random numbers of one map */
    FORMULA_MAX_MAPS = 64,     /* in a model */
    FORMULA_MAX_LENGTH = 4096, /* numbers, names and operations in all of a model's maps */
};

typedef enum { LAW_UNIFORM, LAW_NORMAL, LAW_EXPONENTIAL } Law;

/* One random number. Its arguments may use the point and earlier draws. */
typedef struct {
    Law law;
    Formula arguments[2]; /* the second is empty for LAW_EXPONENTIAL */
} Draw;

/* The formulas' variables are the `arity` coordinates and then the draws. Further coordinates of a
 * point are left as they are. */
typedef struct FormulaMap {
    int arity, draw_count;
    Formula results[3];
    Draw draws[FORMULA_MAX_DRAWS];
} FormulaMap;

/* A model in which some map is a formula. */
typedef struct {
    int space;                   /* 1, 2 or 3 */
    Graph graph;                 /* its words; the transform of a formula map means nothing */
    const FormulaMap **formulas; /* for each map of the graph; NULL for an affine one */
} FormulaSystem;

/* The result need not be finite. How much of `random` is used depends only on the map, so two
 * copies of one Random apply the same function to two points. */
Vec3 formula_map_apply(const FormulaMap *map, Vec3 point, Random *random);

/* Likewise for any map of the graph, or MAP_NONE. */
Vec3 formula_system_apply(const FormulaSystem *system, int map, Vec3 point, Random *random);

/* The number of instructions in all of its formulas. */
int formula_map_length(const FormulaMap *map);

/* Copies the map, with its formulas, into the arena. */
const FormulaMap *formula_map_copy(const FormulaMap *map, Arena *arena);
