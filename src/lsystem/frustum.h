/* Frustum culling and pixel sizes for balls in camera space. */
#pragma once

#include "lsystem/drawing.h"

/* A side of the window is the plane x = edge z in perspective; the distance from it is
 * (x - edge z) / sqrt(1 + edge^2), and 1 + edge^2 / 2 is at least that root. */
static inline bool frustum_overlaps_ball(const Frustum *frustum, Vec3 center, double radius) {
    if (frustum->perspective &&
        (center.z + radius < frustum->near || center.z - radius > frustum->far))
        return false;
    double depth = frustum->perspective ? center.z : 1, slant = frustum->perspective ? 0.5 : 0;
    for (int axis = 0; axis < 2; axis++) {
        double low = frustum->low[axis], high = frustum->high[axis];
        if (low * depth - center.at[axis] > radius * (1 + slant * low * low) ||
            center.at[axis] - high * depth > radius * (1 + slant * high * high))
            return false;
    }
    return true;
}

/* The side of a pixel at the ball's nearest point. */
static inline double frustum_pixel_size(const Frustum *frustum, Vec3 center, double radius) {
    return frustum->pixel *
           (frustum->perspective ? double_max(center.z - radius, frustum->near) : 1);
}

/* A merged stroke stands for marks up to a pixel away from it. */
static inline bool frustum_overlaps_stroke(const Frustum *frustum, const Stroke *stroke) {
    Vec3 middle = vec_mix(stroke->from, stroke->to, 0.5);
    return frustum_overlaps_ball(frustum, middle,
                                 (vec_distance(stroke->from, stroke->to) + stroke->width) / 2 +
                                     2 * frustum_pixel_size(frustum, middle, 0));
}

/* A frustum that culls nothing, merges nothing and leaves coordinates as they are. */
static inline Frustum frustum_unbounded(void) {
    return (Frustum){.frame = affine_identity(), .low = {-1e150, -1e150}, .high = {1e150, 1e150}};
}
