#include "kinds/complex/reference.h"

#include "complex_layouts.h"

/* A double-double number: the sum of two doubles, after Dekker (1971). */
typedef struct {
    double high, low;
} DoubleDouble;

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

void reference_append(ReferenceOrbit *orbit, Vec3 c, Vec3 z, int steps) {
    DoubleDouble x = {z.x}, y = {z.y};
    for (int i = 0; i <= steps; i++) {
        ARRAY_PUSH(*orbit, (ReferencePoint){(float)x.high, (float)y.high});
        /* The margin makes sure that the shaders, in floats, see the end too. */
        if (x.high * x.high + y.high * y.high > 1.01 * ESCAPE_RADIUS * ESCAPE_RADIUS)
            return;
        DoubleDouble real =
            double_double_add(double_double_product(1, x, x), double_double_product(-1, y, y));
        y = double_double_add(double_double_product(2, x, y), (DoubleDouble){c.y});
        x = double_double_add(real, (DoubleDouble){c.x});
    }
}
