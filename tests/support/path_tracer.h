/* A plain path tracer for matte grey boxes on a ground, under a uniform sky and a sun of no size.
 * It shares nothing with the shaders. */
#pragma once

#include "base/random.h"
#include "base/vector.h"

typedef struct {
    Vec3 low, high;
    double albedo, emission; /* the second is a radiance */
} MatteBox;

typedef struct {
    const MatteBox *boxes; /* the ground is a wide one */
    int box_count;
    double sky;      /* its radiance */
    Vec3 sun;        /* a unit vector toward it */
    double sunlight; /* the radiance of a white surface that faces it */
    int bounces;     /* after the first surface */
} MatteWorld;

/* One sample of the radiance that comes back along a ray. */
double path_trace(const MatteWorld *world, Vec3 origin, Vec3 direction, Random *random);
