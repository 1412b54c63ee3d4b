#include "kinds/complex/series.h"

static const double TOLERANCE = 1e-7; /* of the linear term */
/* Offsets stay under this part of the reference, so none of the steps needs rebasing. */
static const double MAX_OFFSET = 0.5;
static const double MIN_RADIUS = 1e-30, MIN_MULTIPLIER = 1e-30, MAX_MULTIPLIER = 1e30;

static Vec3 complex_product(Vec3 a, Vec3 b) {
    return vec(a.x * b.x - a.y * b.y, a.x * b.y + a.y * b.x, 0);
}

/* d -> (2 Z + d) d + (c - C). Returns a bound on the terms that are dropped. */
static double terms_advance(Vec3 *terms, const double *sizes, Vec3 z, double shift) {
    double dropped = 0, tail = 0;
    for (int k = SERIES_TERMS - 1; k >= 0; k--) {
        tail += sizes[k];
        dropped += tail * sizes[SERIES_TERMS - 1 - k];
        terms[k] = complex_product(vec_scale(z, 2), terms[k]);
        for (int i = 0; i < k; i++)
            terms[k] = vec_add(terms[k], complex_product(terms[i], terms[k - 1 - i]));
    }
    terms[0].x += shift;
    return dropped;
}

OrbitSeries series_make(const ReferencePoint *points, int count, double radius, bool julia) {
    radius = double_max(radius, MIN_RADIUS);
    OrbitSeries series = {0, radius, {vec(radius, 0, 0)}, 1};
    double remainder = 0;
    while (series.steps + 1 < count && series.multiplier > MIN_MULTIPLIER) {
        Vec3 z = vec(points[series.steps].x, points[series.steps].y, 0);
        double sizes[SERIES_TERMS], offset = remainder, size = vec_length(z);
        for (int k = 0; k < SERIES_TERMS; k++)
            offset += sizes[k] = vec_length(series.terms[k]);
        if (size > 2 || offset > MAX_OFFSET * size)
            break;
        OrbitSeries next = series;
        double stretch = 2 * (size + offset);
        remainder = stretch * remainder + terms_advance(next.terms, sizes, z, julia ? 0 : radius);
        if (remainder > TOLERANCE * vec_length(next.terms[0]))
            break;
        next.multiplier = double_min(series.multiplier * stretch * stretch, MAX_MULTIPLIER);
        next.steps++;
        series = next;
    }
    return series;
}
