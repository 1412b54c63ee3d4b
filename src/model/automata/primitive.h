/* The shapes that a set can start from, cut into pieces that are each a union of half-sized copies
 * of themselves. */
#pragma once

#include "base/error.h"
#include "base/memory.h"
#include "model/graph.h"

enum { POLYGON_MAX_VERTICES = 256 };

typedef enum { SHAPE_POINT, SHAPE_SEGMENT, SHAPE_POLYGON, SHAPE_BOX } ShapeKind;

/* A shape as the model's text gives it. */
typedef struct {
    ShapeKind kind;
    const double *coordinates;
    int count;
    int stride; /* coordinates a vertex; 0 if both 2 and 3 fit, and the model's space decides */
    bool has_color;
    Vec3 color;
} PrimitiveShape;

typedef struct {
    const char *name; /* "point", "segment", "triangle", "rectangle" or "box" */
    Vec3 corners[8];  /* in ascending order */
    int corner_count;
    double content;
    bool has_color;
    Vec3 color;
} Primitive;

typedef ARRAY(Primitive) Primitives;

/* Appends the shape's pieces; a flat one becomes a primitive of fewer dimensions. */
bool shape_decompose(const PrimitiveShape *shape, int space, Primitives *pieces, Error *error);

bool primitive_equals(const Primitive *a, const Primitive *b);

/* Fills in the homotheties whose images tile the primitive, and returns their number. */
int primitive_halve(const Primitive *primitive, Map maps[8]);
