/* Orbits of z -> z^2 + c in about 32 digits, rounded to floats for the shaders to perturb. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"

typedef struct {
    float x, y;
} ReferencePoint;

typedef ARRAY(ReferencePoint) ReferenceOrbit;

/* Appends z and its next `steps` images, or fewer if one is past the escape radius. */
void reference_append(ReferenceOrbit *orbit, Vec3 c, Vec3 z, int steps);
