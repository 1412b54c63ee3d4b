/* Stroke widths for sets that have no area. A curve or a dust drawn exactly is a faint staircase of
 * single pixels, so in a picture its samples are spread over a small disc. A straight stem's width
 * is proportional to its length, as in a plant. */
#pragma once

#include "kinds/affine/scene.h"
#include "render/scene.h"

typedef struct {
    double radius; /* in pixels; 0 for a set that covers pixels well enough by itself */
    double gain;   /* the factor of mass that keeps it bright at this width */
} StrokeWidth;

StrokeWidth stroke_find(const Scene *scene, const View *view, const Piece *piece);

/* The largest radius of any piece of a state. */
double stroke_max_radius(const Scene *scene, const View *view, int state);
