/* What the host and the shaders of z -> z^2 + c share. See layouts.h. */
#ifndef FROND_COMPLEX_LAYOUTS_H
#define FROND_COMPLEX_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

#define ORBIT_GROUP 64
#define ESCAPE_RADIUS 1024.0

/* A take numbers its samples so that every eighth row comes first, and the gaps are then halved. */
#define INTERLACE 8

/* Where the samples of a take lie. */
LAYOUT(Lattice) {
    Int4 window;   /* x, y, width, height */
    Float4 axes;   /* a step of one pixel to the right (xy) and up (zw), in the plane */
    Float4 middle; /* xy: of the picture, in the window's pixels; zw: the take's jitter */
    int first, count, take;
    float smooth_distance; /* pixels this far from the set need no second sample */
};

/* An orbit that is still undecided. */
LAYOUT(Orbit) {
    Float4 point; /* xy: z, or its offset from the reference; zw: its change across a pixel */
    float shrink; /* the square of the derivative along the orbit */
    int reference, number;
};

LAYOUT(OrbitTally) {
    int undecided, escaped;
};

LAYOUT(OrbitPass) {
    Lattice lattice;
    Float4 plane; /* xy: the middle of the picture; zw: a Julia set's c */
    Float4 trap;  /* its centre, and the square of its radius */
    int first, count, done, steps;
    int julia, critical; /* where the reference orbit of 0 begins */
};

#define PAINT_DISTANCE 0
#define PAINT_TIME 1
#define PAINT_BANDS 2

LAYOUT(ReliefPass) {
    Lattice lattice;
    float nominal; /* a pixel, in those of the nominal picture */
    float gain, stroke;
    int background_kind, paint;
};

LAYOUT(WeavePass) {
    int row_mask; /* of the rows that have a sample */
};

#define WALKERS 16384
#define WALKER_MASS 4096.0

LAYOUT(WalkPass) {
    Float4 rows[2]; /* from the plane to the window's pixels */
    Float4 plane;   /* xy: c; z: half the side of the guide's square; w: the set's radius */
    int width, height, steps;
    uint32_t seed;
    float spread;
};

#endif
