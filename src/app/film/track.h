/* One number that changes with time, smoothly, through the values that keys give it. */
#pragma once

#include "base/memory.h"

typedef struct {
    double time, value;
} Knot;

/* In order of time. The functions need at least one knot. */
typedef ARRAY(Knot) Track;

/* Starts and ends at rest, holds still before and after, and never overshoots a knot. */
double track_at(const Track *track, double time);

/* The same for a coordinate of a camera that zooms, where `zoom` is the logarithm of the view's
 * size and may be empty. From one knot to the next, one point stays still in the picture. */
double track_at_zoom(const Track *track, const Track *zoom, double time);
