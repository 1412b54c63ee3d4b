/* Affine maps of space in doubles: p -> (row[i] . p + shift[i]). A map of the plane has zeros in
 * its third row and column, so one set of formulas serves both. */
#pragma once

#include "base/vector.h"

typedef struct {
    Vec3 row[3];
    Vec3 shift;
} Affine;

static inline Affine affine_scaling(Vec3 k) {
    return (Affine){.row = {vec(k.x, 0, 0), vec(0, k.y, 0), vec(0, 0, k.z)}};
}

static inline Affine affine_identity(void) {
    return affine_scaling(vec(1, 1, 1));
}

static inline Affine affine_translation(Vec3 shift) {
    Affine map = affine_identity();
    map.shift = shift;
    return map;
}

/* The linear part alone. */
static inline Vec3 affine_apply_linear(const Affine *map, Vec3 v) {
    return vec(vec_dot(map->row[0], v), vec_dot(map->row[1], v), vec_dot(map->row[2], v));
}

/* The transpose of the linear part: carries a direction of measurement back through the map. */
static inline Vec3 affine_apply_transpose(const Affine *map, Vec3 v) {
    return vec_add_scaled(vec_add_scaled(vec_scale(map->row[0], v.x), map->row[1], v.y),
                          map->row[2], v.z);
}

static inline Vec3 affine_apply(const Affine *map, Vec3 p) {
    return vec_add(affine_apply_linear(map, p), map->shift);
}

/* p -> outer(inner(p)) */
static inline Affine affine_compose(const Affine *outer, const Affine *inner) {
    return (Affine){.row = {affine_apply_transpose(inner, outer->row[0]),
                            affine_apply_transpose(inner, outer->row[1]),
                            affine_apply_transpose(inner, outer->row[2])},
                    .shift = affine_apply(outer, inner->shift)};
}

/* Exact at multiples of 90 degrees, and the sine at 30. */
double sin_degrees(double degrees);
double cos_degrees(double degrees);

/* Counter-clockwise seen from the tip of the unit `axis`. */
Affine affine_rotation(Vec3 axis, double degrees);

/* Zeroes all that involves z. */
Affine affine_flatten(Affine map);

/* In a `space` of 2 the z axis is left out. Inversion fails when the map is singular to within
 * rounding. */
double affine_determinant(const Affine *map, int space);
bool affine_invert(const Affine *map, int space, Affine *inverse);
bool affine_fixed_point(const Affine *map, Vec3 *point);

/* Singular values, largest first. The first is the map's contraction ratio. */
Vec3 affine_singular_values(const Affine *map);
double affine_ratio(const Affine *map);

/* The geometric mean of the first `space` of them, each counted as at least `thinnest` times the
 * first. */
double affine_mean_ratio(const Affine *map, int space, double thinnest);

bool affine_is_similarity(const Affine *map, int space);
bool affine_is_identity(const Affine *map); /* exactly */
bool affine_finite(const Affine *map);

/* Entry by entry, this part of the way from one to the other. */
Affine affine_mix(const Affine *from, const Affine *to, double part);
