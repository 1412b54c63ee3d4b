#include "kinds/complex/reference.h"

#include "complex_layouts.h"

/* A number as the sum of two doubles, after Dekker (1971). */
typedef struct {
    double high, low;
} Wide;

static Wide wide_add(Wide a, Wide b) {
    double sum = a.high + b.high, part = sum - a.high;
    double rest = (a.high - (sum - part)) + (b.high - part) + a.low + b.low, high = sum + rest;
    return (Wide){high, rest - (high - sum)};
}

/* k a b, where k is plus or minus a power of two. */
static Wide wide_product(double k, Wide a, Wide b) {
    double high = a.high * b.high;
    return (Wide){k * high, k * (fma(a.high, b.high, -high) + a.high * b.low + a.low * b.high)};
}

void reference_append(Landmarks *orbit, Vec3 c, Vec3 z, int steps) {
    Wide x = {z.x}, y = {z.y};
    for (int i = 0; i <= steps; i++) {
        ARRAY_PUSH(*orbit, (Landmark){(float)x.high, (float)y.high});
        /* The margin makes sure that the shaders, in floats, see the end too. */
        if (x.high * x.high + y.high * y.high > 1.01 * ESCAPE_RADIUS * ESCAPE_RADIUS)
            return;
        Wide real = wide_add(wide_product(1, x, x), wide_product(-1, y, y));
        y = wide_add(wide_product(2, x, y), (Wide){c.y});
        x = wide_add(real, (Wide){c.x});
    }
}
