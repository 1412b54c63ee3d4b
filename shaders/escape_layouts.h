/* What the host and the escape-time shaders share; see layouts.h. */
#ifndef FROND_ESCAPE_LAYOUTS_H
#define FROND_ESCAPE_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

/* An edge of a descent: from a piece to one inside it. The branches of the inner piece's state are
 * `count` from `first` on. */
#define BRANCH_TEXELS 5
LAYOUT(Branch) {
    Float4 rows[3];
    float ratio, weight;
    int first, count;
    /* For rays: the inner state's half sides, and its radius. For escape time: the inner piece's
     * center in x and y, the ratio and the weight. */
    Float4 extents;
};

/* A piece of the cut, from which pixels start. If its children are in the tile's list too, pixels
 * do not descend from it. */
#define START_TEXELS 5
LAYOUT(StartPiece) {
    Float4 rows[3];
    float size, value;
    int first, count;
    Float4 color; /* w: whether pixels descend from it */
};

#define ESCAPE_TILE 8
#define ESCAPE_TILE_PIXELS 64
/* In pixels: every bound is thickened by this much, so that a thin set reaches a pixel's centre; a
 * path has not escaped once its bound's radius is down to ESCAPE_END. */
#define ESCAPE_THICKNESS 0.72f
#define ESCAPE_END 0.75f

/* llvmpipe silently ends loops after about 65,000 iterations in all, and counts an iteration for
 * eight lanes if any of them runs it. So a lane counts each step as the costliest possible one. */
#define MAX_DESCENT_ITERATIONS 56000
#define DESCENT_STACK 20

LAYOUT(EscapePass) {
    Float4 origin;         /* from the window's pixels to the start pieces' coordinates */
    int order, first_tile; /* where the cells to do are listed, and the first tile of this slice */
    int columns;           /* of cells */
    int cell_shift;        /* a cell is 2 to this power tiles wide */
    int width, height;
    int max_branches;     /* the most branches of any state */
    float thickness, end; /* in pixels */
};

#define FIELD_SHOWS_DISTANCE 0
#define FIELD_SHOWS_TIME 1
#define FIELD_SHOWS_BANDS 2

LAYOUT(EscapeTonePass) {
    float phase,
        frequency;  /* the palette's position is a triangle wave of phase + frequency value */
    float log_side; /* of the picture, in octaves of pixels */
    float upsampling, value_shift; /* these take the field from drawn pixels to shown ones */
    float weight, gain;
    int field, background_kind, by_piece;
};

/* Rays through the pixels of a piece's box, RAY_GROUP to a group from the group `first_group` on.
 * The branches of the piece's state are `count` from `first` on. The rows lead from the coordinates
 * of that state to (pixels times depth, depth), from the box's corner. */
#define RAY_GROUP 32
#define RAY_JOB_TEXELS 7
LAYOUT(RayJob) {
    Float4 rows[3];
    Int4 box;
    Float4 extents;
    int first, count, first_group;
    uint32_t color;
    float thickness;
};

LAYOUT(RayPass) {
    DepthCode code;
    int first_group, width, max_branches;
    float near, pixel;
    float sample_x, sample_y, end; /* where in its pixel each ray is, from 0 to 1 */
};

#ifndef GLSL
ASSERT_TEXELS(Branch, BRANCH_TEXELS);
ASSERT_TEXELS(StartPiece, START_TEXELS);
ASSERT_TEXELS(RayJob, RAY_JOB_TEXELS);
#endif

#endif
