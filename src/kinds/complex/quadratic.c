#include "kinds/complex/quadratic.h"

#include "base/memory.h"

#include <complex.h>
#include <float.h>

enum { BOUNDS_DEPTH = 17, TRANSIENT_STEPS = 200000, MAX_PERIOD = 4096, BOUNDARY_POINTS = 64 };

static double complex complex_from(Vec3 point) {
    return point.x + point.y * (double complex)I;
}

static Vec3 complex_point(double complex z) {
    return vec(creal(z), cimag(z), 0);
}

/* z^2 + c = z has the roots 1/2 +- sqrt(1/4 - c), and the multiplier is 2z. */
Vec3 julia_fixed_point(Vec3 c) {
    return complex_point(0.5 + csqrt(0.25 - complex_from(c)));
}

Vec3 julia_preimage(Vec3 c, Vec3 z) {
    return complex_point(csqrt(complex_from(vec_sub(z, c))));
}

/* The two preimages of z are opposite, and with w = z - c, the squares of their coordinates are
 * (|w| + Re w) / 2 and (|w| - Re w) / 2. A morph needs this for every frame, so it goes level by
 * level, where no root has to wait for another. */
static Vec3 preimages_extent(Vec3 c, Vec3 start) {
    double(*points)[2] = (double(*)[2])NEW(double, 1 << BOUNDS_DEPTH), squares[2] = {0};
    points[0][0] = start.x;
    points[0][1] = start.y;
    for (int level = 0; level < BOUNDS_DEPTH; level++) {
        for (int i = 0, count = 1 << level; i < count; i++) {
            double x = points[i][0] - c.x, y = points[i][1] - c.y, length = sqrt(x * x + y * y);
            squares[0] = double_max((length + x) / 2, squares[0]);
            squares[1] = double_max((length - x) / 2, squares[1]);
            if (level + 1 == BOUNDS_DEPTH)
                continue;
            double larger = sqrt((length + fabs(x)) / 2),
                   smaller = y / double_max(2 * larger, DBL_MIN);
            points[count + i][0] = -(points[i][0] = x > 0 ? larger : smaller);
            points[count + i][1] = -(points[i][1] = x > 0 ? smaller : larger);
        }
    }
    free(points);
    return vec(sqrt(squares[0]), sqrt(squares[1]), 0);
}

/* The preimages of a point spread by harmonic measure. That undersamples the folds of a Julia set,
 * but not its outermost points, which are open to a whole half plane. The set is symmetric about 0.
 */
void quadratic_bounds(const Quadratic *quadratic, Vec3 *low, Vec3 *high) {
    if (quadratic->julia) {
        *high = preimages_extent(quadratic->c, julia_fixed_point(quadratic->c));
        *low = vec_scale(*high, -1);
    } else { /* the tips of the Mandelbrot set's outermost filaments */
        *low = vec(-2, -1.122757063632597, 0);
        *high = vec(0.471185334933396, 1.122757063632597, 0);
    }
}

static Vec3 orbit_advance(Vec3 c, Vec3 z, int steps) {
    for (int i = 0; i < steps && vec_dot(z, z) < 1e6; i++)
        z = vec(z.x * z.x - z.y * z.y + c.x, 2 * z.x * z.y + c.y, 0);
    return z;
}

/* By the maximum principle, a disc goes into itself if its rim does. */
static bool trap_holds(Vec3 c, TrappingDisc trap, int period) {
    for (int i = 0; i < BOUNDARY_POINTS; i++) {
        double angle = 2 * PI * i / BOUNDARY_POINTS;
        Vec3 rim = vec_add_scaled(trap.center, vec(cos(angle), sin(angle), 0), trap.radius);
        if (!(vec_distance(orbit_advance(c, rim, period), trap.center) < 0.99999 * trap.radius))
            return false;
    }
    return true;
}

/* An attracting cycle always attracts the orbit of 0 (Fatou). Its widest trap is around the point
 * nearest to 0. */
TrappingDisc julia_trap(Vec3 c) {
    Vec3 first = orbit_advance(c, vec(0, 0, 0), TRANSIENT_STEPS), z = first;
    TrappingDisc trap = {first};
    for (int period = 1; period <= MAX_PERIOD && vec_length(first) <= 2; period++) {
        z = orbit_advance(c, z, 1);
        if (vec_length(z) < vec_length(trap.center))
            trap.center = z;
        if (vec_distance(z, first) > 1e-9)
            continue;
        for (int halvings = 1; halvings < 20; halvings++) {
            trap.radius = ldexp(1, -halvings);
            if (trap_holds(c, trap, period))
                return (TrappingDisc){trap.center, trap.radius / 2};
        }
        break;
    }
    return (TrappingDisc){0};
}
