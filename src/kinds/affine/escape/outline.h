/* Where a thickened bound meets the picture's plane: an ellipse, in pixels. */
#pragma once

#include "base/affine.h"

typedef struct {
    double x, y, along_x, along_y; /* its center, and the direction of its long axis */
    double inverse_major,
        inverse_minor; /* the reciprocals of its half axes, if the bound's center is in the plane */
    double off_plane;  /* the squared distance of the plane, the bound's surface being at 1 */
    double radius;     /* of the bound, before thickening */
} Outline;

/* `ball` leads from the unit ball to pixels, in which the plane is z = 0. */
Outline outline_make(const Affine *ball, double thickness);

/* The least and greatest squared distance over a square of this half side. */
static inline void outline_span(const Outline *outline, double x, double y, double half,
                                double *least, double *greatest) {
    double dx = x - outline->x, dy = y - outline->y;
    double reach = half * (fabs(outline->along_x) + fabs(outline->along_y));
    double u = fabs(dx * outline->along_x + dy * outline->along_y);
    double v = fabs(dy * outline->along_x - dx * outline->along_y);
    double near_u = double_max(u - reach, 0) * outline->inverse_major,
           far_u = (u + reach) * outline->inverse_major;
    double near_v = double_max(v - reach, 0) * outline->inverse_minor,
           far_v = (v + reach) * outline->inverse_minor;
    *least = near_u * near_u + near_v * near_v + outline->off_plane;
    *greatest = far_u * far_u + far_v * far_v + outline->off_plane;
}
