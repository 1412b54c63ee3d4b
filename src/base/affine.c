#include "base/affine.h"

double sin_degrees(double degrees) {
    double angle = remainder(degrees, 360);
    if (fabs(angle) > 90)
        angle = copysign(180, angle) - angle;
    return fabs(angle) == 30 ? copysign(0.5, angle) : sin(radians(angle));
}

double cos_degrees(double degrees) {
    return sin_degrees(90 - fabs(remainder(degrees, 360)));
}

/* Rodrigues' formula, R = c I + s [axis]x + (1 - c) axis axis^T, arranged so that the axis of a
 * rotation about x, y or z is kept exactly. */
Affine affine_rotation(Vec3 axis, double degrees) {
    double c = cos_degrees(degrees), s = sin_degrees(degrees);
    Affine map = affine_identity();
    for (int i = 0; i < 3; i++) {
        Vec3 along = vec_scale(axis, axis.at[i]), across = vec_sub(map.row[i], along);
        map.row[i] = vec_add_scaled(vec_add_scaled(along, across, c), vec_cross(across, axis), s);
    }
    return map;
}

Affine affine_flatten(Affine map) {
    map.row[0].z = map.row[1].z = map.shift.z = 0;
    map.row[2] = vec(0, 0, 0);
    return map;
}

double affine_determinant(const Affine *map, int space) {
    Vec3 normal = vec_cross(map->row[0], map->row[1]);
    return space == 2 ? normal.z : vec_dot(normal, map->row[2]);
}

bool affine_invert(const Affine *map, int space, Affine *inverse) {
    Affine full = *map;
    if (space == 2) {
        full = affine_flatten(full);
        full.row[2].z = 1;
    }
    const Vec3 *row = full.row;
    double determinant = affine_determinant(&full, 3);
    double volume = vec_length(row[0]) * vec_length(row[1]) * vec_length(row[2]);
    if (!(fabs(determinant) > 1e-13 * volume))
        return false;
    Affine result = {0};
    for (int j = 0; j < 3; j++) {
        Vec3 column = vec_cross(row[(j + 1) % 3], row[(j + 2) % 3]);
        for (int i = 0; i < 3; i++)
            result.row[i].at[j] = column.at[i] / determinant;
    }
    result.shift = vec_scale(affine_apply_linear(&result, full.shift), -1);
    *inverse = space == 2 ? affine_flatten(result) : result;
    return true;
}

/* A p + t = p exactly where the map p -> (A - I) p + t gives zero. */
bool affine_fixed_point(const Affine *map, Vec3 *point) {
    Affine difference = *map, inverse;
    for (int i = 0; i < 3; i++)
        difference.row[i].at[i] -= 1;
    if (!affine_invert(&difference, 3, &inverse))
        return false;
    *point = inverse.shift;
    return true;
}

/* One-sided Jacobi: rotate pairs of rows until all are orthogonal; their lengths are then the
 * singular values. Small ones come out accurately, which eigenvalues of A A^T would not give. */
Vec3 affine_singular_values(const Affine *map) {
    Vec3 row[3] = {map->row[0], map->row[1], map->row[2]};
    bool turned = true;
    for (int sweep = 0; sweep < 12 && turned; sweep++) {
        turned = false;
        for (int i = 0; i < 3; i++) {
            Vec3 *a = &row[i], *b = &row[(i + 1) % 3];
            double aa = vec_dot(*a, *a), bb = vec_dot(*b, *b), ab = vec_dot(*a, *b);
            if (!(ab * ab > 1e-28 * aa * bb))
                continue;
            double zeta = (bb - aa) / (2 * ab);
            double t = copysign(1, zeta) / (fabs(zeta) + sqrt(1 + zeta * zeta));
            double c = 1 / sqrt(1 + t * t);
            Vec3 first = vec_scale(vec_add_scaled(*a, *b, -t), c);
            *b = vec_scale(vec_add_scaled(*b, *a, t), c);
            *a = first;
            turned = true;
        }
    }
    double a = vec_length(row[0]), b = vec_length(row[1]), c = vec_length(row[2]);
    return vec(double_max(a, double_max(b, c)),
               double_max(double_min(a, b), double_min(double_max(a, b), c)),
               double_min(a, double_min(b, c)));
}

double affine_ratio(const Affine *map) {
    return affine_singular_values(map).x;
}

double affine_mean_ratio(const Affine *map, int space, double thinnest) {
    Vec3 stretch = affine_singular_values(map);
    if (stretch.x == 0)
        return 0;
    double product = 1;
    for (int i = 0; i < space; i++)
        product *= double_max(stretch.at[i] / stretch.x, thinnest);
    return stretch.x * pow(product, 1.0 / space);
}

bool affine_is_similarity(const Affine *map, int space) {
    Vec3 stretch = affine_singular_values(map);
    return stretch.at[space - 1] >= stretch.x * (1 - 1e-9);
}

bool affine_is_identity(const Affine *map) {
    Affine identity = affine_identity();
    double change = vec_length(map->shift);
    for (int i = 0; i < 3; i++)
        change += vec_distance(map->row[i], identity.row[i]);
    return change == 0;
}

bool affine_finite(const Affine *map) {
    return vec_finite(map->row[0]) && vec_finite(map->row[1]) && vec_finite(map->row[2]) &&
           vec_finite(map->shift);
}

Affine affine_mix(const Affine *from, const Affine *to, double part) {
    Affine mixed = {.shift = vec_mix(from->shift, to->shift, part)};
    for (int i = 0; i < 3; i++)
        mixed.row[i] = vec_mix(from->row[i], to->row[i], part);
    return mixed;
}
