/* What the host and the shaders of z -> z^2 + c share. See layouts.h. */
#ifndef FROND_COMPLEX_LAYOUTS_H
#define FROND_COMPLEX_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

#define ORBIT_GROUP 64
#define ESCAPE_RADIUS 1024.0

/* A sample pass numbers its samples so that every eighth row comes first, and the gaps are then
 * halved. */
#define INTERLACE 8

/* Where the samples of one pass lie. */
LAYOUT(SampleGrid) {
    Int4 window;   /* x, y, width, height */
    Float4 axes;   /* a step of one pixel to the right (xy) and up (zw), in the plane */
    Float4 middle; /* xy: of the picture, in the window's pixels; zw: the pass's jitter */
    int first, count, sample_pass;
    float smooth_distance; /* pixels this far from the set need no second sample */
};

/* An orbit that is still undecided. */
LAYOUT(OrbitState) {
    Float4 point;     /* xy: z, or its offset from the reference; zw: its change across a pixel */
    float multiplier; /* the square of the derivative along the orbit */
    int reference, number;
};

LAYOUT(OrbitCounts) {
    int undecided, escaped;
};

LAYOUT(OrbitPass) {
    SampleGrid grid;
    Float4 plane; /* xy: the middle of the picture; zw: a Julia set's c */
    Float4 trap;  /* its centre, and the square of its radius */
    int first, count, done, steps;
    int julia, critical; /* where the reference orbit of 0 begins */
};

#define COLORING_DISTANCE 0
#define COLORING_TIME 1
#define COLORING_BANDS 2

LAYOUT(ReliefPass) {
    SampleGrid grid;
    float nominal; /* the size of a pixel, in nominal pixels */
    float gain, stroke;
    int background_kind, coloring;
};

LAYOUT(DeinterlacePass) {
    int row_mask; /* of the rows that have a sample */
};

#define INVERSE_WALKERS 16384
#define INVERSE_SAMPLE_MASS 4096.0

LAYOUT(InversePass) {
    Float4 rows[2]; /* from the plane to the window's pixels */
    Float4 plane;   /* xy: c; z: half the side of the importance map; w: the set's radius */
    int width, height, steps;
    uint32_t seed;
    float spread;
};

#endif
