#include "kinds/affine/escape/outline.h"

/* The bound is the points p with (p - c)^T S^-1 (p - c) <= 1, for S = M M^T + t^2. Fixing z leaves
 * the same form in x and y with the Schur complement of S_zz, about a shifted center. The short
 * axis comes from the determinant, written as a sum of squares, since cancellation would lose it
 * for a sliver. */
Outline outline_make(const Affine *ball, double thickness) {
    const Vec3 *row = ball->row;
    double t = thickness * thickness, zz = vec_dot(row[2], row[2]) + t;
    double xz = vec_dot(row[0], row[2]), yz = vec_dot(row[1], row[2]);
    double xx = vec_dot(row[0], row[0]) + t - xz * xz / zz,
           yy = vec_dot(row[1], row[1]) + t - yz * yz / zz;
    double xy = vec_dot(row[0], row[1]) - xz * yz / zz;

    double volume = affine_determinant(ball, 3), faces = 0, sides = 0;
    for (int i = 0; i < 3; i++) {
        Vec3 face = vec_cross(row[i], row[(i + 1) % 3]);
        faces += vec_dot(face, face);
        sides += vec_dot(row[i], row[i]);
    }
    double determinant = (volume * volume + t * (faces + t * (sides + t))) / zz;
    double half_gap = (xx - yy) / 2, spread = sqrt(half_gap * half_gap + xy * xy);
    double longest = double_max((xx + yy) / 2 + spread, t);
    Vec3 along =
        vec_unit(half_gap > 0 ? vec(half_gap + spread, xy, 0) : vec(xy, spread - half_gap, 0));
    if (vec_length(along) == 0)
        along = vec(1, 0, 0);
    double z = ball->shift.z;
    return (Outline){.x = ball->shift.x - xz * z / zz,
                     .y = ball->shift.y - yz * z / zz,
                     .along_x = along.x,
                     .along_y = along.y,
                     .inverse_major = 1 / sqrt(longest),
                     .inverse_minor = sqrt(longest / determinant),
                     .off_plane = z * z / zz,
                     .radius = sqrt(double_max(double_max(longest, zz) - t, 1e-12))};
}
