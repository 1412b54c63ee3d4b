/* Cutting the turtle's polygons into triangles. */
#pragma once

#include "base/memory.h"
#include "base/vector.h"

typedef ARRAY(Vec3) Points;

/* Appends three corners for each triangle. Any outline is taken: it may be bent, repeat its points
 * or touch itself. One that crosses itself is covered only roughly. */
void polygon_triangulate(const Vec3 *outline, int count, Points *corners);
