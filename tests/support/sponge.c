#include "support/sponge.h"

static double cube_cast(Vec3 origin, Vec3 inverse, Vec3 corner, double side, double min_angle,
                        double best) {
    double enter = 0, leave = best;
    for (int axis = 0; axis < 3; axis++) {
        double a = (corner.at[axis] - origin.at[axis]) * inverse.at[axis];
        double b = (corner.at[axis] + side - origin.at[axis]) * inverse.at[axis];
        enter = double_max(double_min(a, b), enter);
        leave = double_min(double_max(a, b), leave);
    }
    if (enter > leave)
        return best;
    if (side < min_angle * enter || side < 1e-9)
        return enter;
    for (int i = 0; i < 27; i++) {
        int cell[3] = {i % 3, i / 3 % 3, i / 9};
        if ((cell[0] == 1) + (cell[1] == 1) + (cell[2] == 1) > 1)
            continue;
        Vec3 inner = corner;
        for (int axis = 0; axis < 3; axis++)
            inner.at[axis] += (inverse.at[axis] < 0 ? 2 - cell[axis] : cell[axis]) * side / 3;
        best = cube_cast(origin, inverse, inner, side / 3, min_angle, best);
    }
    return best;
}

double sponge_cast(Vec3 origin, Vec3 direction, double min_angle) {
    Vec3 inverse = vec(1 / direction.x, 1 / direction.y, 1 / direction.z);
    double distance = cube_cast(origin, inverse, vec(0, 0, 0), 1, min_angle, 1e9);
    return distance < 1e9 ? distance : 0;
}

double sponge_pixel(const SpongeCamera *camera, int x, int y, int rays) {
    Vec3 forward = vec_unit(vec_sub(camera->target, camera->eye));
    Vec3 right = vec_unit(vec_cross(forward, vec(0, 1, 0))), up = vec_cross(right, forward);
    double pixel = 2 * tan(radians(camera->fov / 2)) / camera->height, least = INFINITY;
    for (int row = 0; row < rays; row++) {
        for (int column = 0; column < rays; column++) {
            Vec3 ray = vec_add_scaled(forward, right,
                                      (x + (column + 0.5) / rays - camera->width / 2.0) * pixel);
            ray = vec_add_scaled(ray, up, (y + (row + 0.5) / rays - camera->height / 2.0) * pixel);
            double distance = sponge_cast(camera->eye, vec_unit(ray), 2 * pixel / rays);
            least = distance > 0 ? double_min(distance, least) : least;
        }
    }
    return isinf(least) ? 0 : least;
}
