/* A plain ray caster for the Menger sponge in the unit cube. It shares nothing with the renderer.
 */
#pragma once

#include "base/vector.h"

/* The distance along a unit direction to the first cube that is smaller than `min_angle` times its
 * distance; 0 for a miss. */
double sponge_cast(Vec3 origin, Vec3 direction, double min_angle);

typedef struct {
    Vec3 eye, target;
    double fov;
    int width, height;
} SpongeCamera;

/* The least distance over rays x rays evenly spaced rays of a pixel, counted from the bottom left.
 */
double sponge_pixel(const SpongeCamera *camera, int x, int y, int rays);
