/* Figures that are so much larger than the picture that floats would misplace their edges.
 *
 * The host finds the camera's place in the figure's coordinates, and its distance from each face,
 * in doubles. The shader then needs only small offsets from that place. */
#pragma once

#include "hutchinson_layouts.h"
#include "render/view.h"

/* Sets the rows and the limits of a job whose `figure` is set. `map` takes the figure to camera
 * space. The pass gives the near depth and the radii of lines and dots. */
void raster_job_recenter(RasterJob *job, const Affine *map, const RasterPass *pass,
                         bool perspective);
