/* What a sight makes of a ball in camera space. */
#pragma once

#include "lsystem/drawing.h"

/* A side of the window is the plane x = edge z in perspective; the distance from it is
 * (x - edge z) / sqrt(1 + edge^2), and 1 + edge^2 / 2 is at least that root. */
static inline bool frustum_shows(const Frustum *sight, Vec3 center, double radius) {
    if (sight->perspective && (center.z + radius < sight->near || center.z - radius > sight->far))
        return false;
    double depth = sight->perspective ? center.z : 1, slant = sight->perspective ? 0.5 : 0;
    for (int axis = 0; axis < 2; axis++) {
        double low = sight->low[axis], high = sight->high[axis];
        if (low * depth - center.at[axis] > radius * (1 + slant * low * low) ||
            center.at[axis] - high * depth > radius * (1 + slant * high * high))
            return false;
    }
    return true;
}

/* The side of a pixel at the ball's nearest point. */
static inline double frustum_pixel(const Frustum *sight, Vec3 center, double radius) {
    return sight->pixel * (sight->perspective ? double_max(center.z - radius, sight->near) : 1);
}

/* A merged stroke stands for marks up to a pixel away from it. */
static inline bool frustum_shows_stroke(const Frustum *sight, const Stroke *stroke) {
    Vec3 middle = vec_mix(stroke->from, stroke->to, 0.5);
    return frustum_shows(sight, middle,
                         (vec_distance(stroke->from, stroke->to) + stroke->width) / 2 +
                             2 * frustum_pixel(sight, middle, 0));
}

/* Shows everything, as it is. */
static inline Frustum frustum_of_all(void) {
    return (Frustum){.frame = affine_identity(), .low = {-1e150, -1e150}, .high = {1e150, 1e150}};
}
