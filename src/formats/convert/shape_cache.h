/* A cache of what a deterministic, context-free system draws at each step, as shapes. There is one
 * for each module and number of steps left, shared among all the steps. Unlike parts
 * (lsystem/parts/parts.h) they keep to the rules' own structure, and know nothing of widths and
 * colours. */
#pragma once

#include "base/table.h"
#include "formats/convert/shape.h"
#include "lsystem/turtle.h"

enum {
    SHAPE_CACHE_MAX_STEPS = 1200,
    SHAPE_CACHE_MAX_MODULES = 1 << 21,
    SHAPE_CACHE_MAX_SHAPES = 1 << 18
};

typedef struct {
    CompoundShape shape;
    TurtlePose end;
} CachedShape;

typedef struct {
    Arena arena;
    Turtle turtle;
    TurtlePose start;
    Derivation derivation;
    Table known; /* from keys to 1 + the index of an entry */
    ARRAY(CachedShape *) entries;
    Modules modules;   /* a stack, shared by the shapes that are under way; */
    ShapeTerms terms;  /* likewise */
    int work, evicted; /* modules read, and entries dropped from `known` */
    const char *fault; /* why the last step that failed did */
} ShapeCache;

void shape_cache_open(ShapeCache *cache, const Lsystem *system);
void shape_cache_close(ShapeCache *cache);

/* The drawing, in the turtle's coordinates; NULL past a limit. The turtle must be rigid. */
const CompoundShape *shape_cache_drawing(ShapeCache *cache, int steps);
