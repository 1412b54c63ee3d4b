/* Reference orbits for perturbation, computed in about 32 digits and stored as floats. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"

/* A double-double number: the sum of two doubles, after Dekker (1971). */
typedef struct {
    double high, low;
} DoubleDouble;

typedef struct {
    float x, y;
} ReferencePoint;

/* Zero is an empty one. */
typedef struct {
    Vec3 c, start;
    DoubleDouble x, y; /* the point after the last one that is stored */
    bool escaped;
    ARRAY(ReferencePoint) points;
} ReferenceOrbit;

/* Makes this the orbit of `start` under z^2 + c. If it already is, its points are kept. */
void reference_select(ReferenceOrbit *orbit, Vec3 c, Vec3 start);

/* Adds at most `most` points toward the start and `steps` more. True if it then has them all, or
 * has escaped. */
bool reference_extend(ReferenceOrbit *orbit, int steps, int most);
