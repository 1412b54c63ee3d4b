/* What is known of the sets of z -> z^2 + c before any is drawn. Points of the plane are x + iy. */
#pragma once

#include "base/vector.h"

/* The Julia set of one c, or the Mandelbrot set of them all. */
typedef struct {
    bool julia;
    Vec3 c;
} Quadratic;

enum { QUADRATIC_MAX_STEPS = 1 << 21 }; /* of an orbit in a picture */

/* The box around the Mandelbrot set or the Julia set. */
void quadratic_bounds(const Quadratic *quadratic, Vec3 *low, Vec3 *high);

/* The fixed point that repels most, which lies on every Julia set. */
Vec3 julia_fixed_point(Vec3 c);

/* One of the two points that the map takes to z; the other is its negative. */
Vec3 julia_preimage(Vec3 c, Vec3 z);

/* A disc that no orbit escapes from. */
typedef struct {
    Vec3 center;
    double radius; /* 0 if no attracting cycle was found */
} TrappingDisc;

TrappingDisc julia_trap(Vec3 c);
