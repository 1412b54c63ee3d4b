/* What the host and the shaders of Hutchinson iterates share. See layouts.h. */
#ifndef FROND_HUTCHINSON_LAYOUTS_H
#define FROND_HUTCHINSON_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

/* Every figure is an affine image of a part of the cube [-1, 1]^3. */
#define FIGURE_BOX 0
#define FIGURE_BALL 1
#define FIGURE_WEDGE 2 /* the half where x + y <= 0 */
#define FIGURE_MASK 3
#define FIGURE_DOT 4 /* a ball whose size is set in pixels */

#define FIGURE_TEXELS 4
LAYOUT(PrototypeFigure) {
    Float4 rows[3];
    int figure;
};

/* The work of one group inside `box`. An instanced job draws a prototype's `count` figures from
 * `first` on, which the rows map to camera space. Any other job draws the one figure that the rows
 * position.
 *
 * The rows of a precise job go the other way, from camera space to the figure, where they put the
 * camera at a point e. Only such a job has limits. */
#define RASTER_JOB_TEXELS 8
LAYOUT(RasterJob) {
    Float4 rows[3];
    Float4 low;  /* the limits -1 - e, and then e.e - 1 for a ball */
    Float4 high; /* the limits 1 - e, and then -(e.x + e.y) for a wedge */
    Int4 box;
    int first, count, figure;
    uint32_t key; /* the colour; in a flat view the whole key */
    float near;
};

LAYOUT(RasterPass) {
    DepthCode code;
    Float4 lens; /* the window's pixel on the axis, and the point of the lens */
    int first_job, width, masked;
    float scale, near, clip;
    float line_radius, dot_radius; /* upper limits, in pixels */
};

LAYOUT(CoveragePass) {
    int color_mask;
    float weight, gain;
};

#ifndef GLSL
ASSERT_TEXELS(PrototypeFigure, FIGURE_TEXELS);
ASSERT_TEXELS(RasterJob, RASTER_JOB_TEXELS);
#endif

#endif
