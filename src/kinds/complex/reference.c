#include "kinds/complex/reference.h"

#include "complex_layouts.h"

static DoubleDouble double_double_add(DoubleDouble a, DoubleDouble b) {
    double sum = a.high + b.high, part = sum - a.high;
    double rest = (a.high - (sum - part)) + (b.high - part) + a.low + b.low, high = sum + rest;
    return (DoubleDouble){high, rest - (high - sum)};
}

/* k a b, where k is plus or minus a power of two. */
static DoubleDouble double_double_product(double k, DoubleDouble a, DoubleDouble b) {
    double high = a.high * b.high;
    return (DoubleDouble){k * high,
                          k * (fma(a.high, b.high, -high) + a.high * b.low + a.low * b.high)};
}

void reference_select(ReferenceOrbit *orbit, Vec3 c, Vec3 start) {
    if (orbit->c.x == c.x && orbit->c.y == c.y && orbit->start.x == start.x &&
        orbit->start.y == start.y)
        return;
    orbit->c = c;
    orbit->start = start;
    orbit->x = (DoubleDouble){start.x};
    orbit->y = (DoubleDouble){start.y};
    orbit->escaped = false;
    orbit->points.count = 0;
}

bool reference_extend(ReferenceOrbit *orbit, int steps, int most) {
    DoubleDouble x = orbit->x, y = orbit->y;
    Vec3 c = orbit->c;
    for (int i = 0; i < most && orbit->points.count <= steps && !orbit->escaped; i++) {
        ARRAY_PUSH(orbit->points, (ReferencePoint){(float)x.high, (float)y.high});
        /* The margin makes sure that the shaders, in floats, see the end too. */
        orbit->escaped = x.high * x.high + y.high * y.high > 1.01 * ESCAPE_RADIUS * ESCAPE_RADIUS;
        DoubleDouble real =
            double_double_add(double_double_product(1, x, x), double_double_product(-1, y, y));
        y = double_double_add(double_double_product(2, x, y), (DoubleDouble){c.y});
        x = double_double_add(real, (DoubleDouble){c.x});
    }
    orbit->x = x;
    orbit->y = y;
    return orbit->escaped || orbit->points.count > steps;
}
