/* What the host and the shaders of z -> z^2 + c share. See layouts.h. */
#ifndef FROND_COMPLEX_LAYOUTS_H
#define FROND_COMPLEX_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

#define ORBIT_GROUP 64
#define ESCAPE_RADIUS 1024.0
#define SERIES_TERMS 8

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

/* What a stage leaves. The first three words are the next stage's indirect dispatch. */
LAYOUT(OrbitCounts) {
    int groups_x, groups_y, groups_z;
    int undecided, escaped;
    int padding0, padding1, padding2;
};

LAYOUT(OrbitPass) {
    SampleGrid grid;
    Float4 plane; /* xy: the middle of the picture; zw: a Julia set's c */
    Float4 trap;  /* its centre, and the square of its radius */
    Float4
        terms[SERIES_TERMS / 2]; /* of the series that takes a fresh orbit's first `done` steps */
    float series_scale, series_multiplier;
    int first, count, done, steps, fresh;
    int julia, critical; /* where the reference orbit of 0 begins */
    int record;          /* the OrbitCounts that this stage fills; it reads the one before */
};

/* The iteration limit, as far as a probe has found it. A probe follows a coarse grid of `orbits`
 * orbits. The limit is `margin` times the step count at the end of the last stage in which more
 * than `stragglers` of them escaped. */
LAYOUT(LimitEstimate) {
    int orbits, stragglers, margin;
    int wait; /* the most steps to wait for any orbit to be decided */
    int limit, done;
    int any_decided, finished;
};

LAYOUT(LimitPass) {
    int record, done;
};

/* Takes in the counts of a stage that ended after `done` steps. */
#ifndef GLSL
static inline
#endif
    LimitEstimate
    limit_estimate_update(LimitEstimate estimate, OrbitCounts counts, int done) {
    estimate.done = done;
    if (counts.undecided != estimate.orbits)
        estimate.any_decided = 1;
    if (counts.escaped > (counts.undecided > estimate.orbits / 2 ? 0 : estimate.stragglers) &&
        estimate.limit < estimate.margin * done)
        estimate.limit = estimate.margin * done;
    if (counts.undecided == 0 ||
        done >= (estimate.any_decided != 0 ? estimate.limit : estimate.wait))
        estimate.finished = 1;
    return estimate;
}

#define COLORING_DISTANCE 0
#define COLORING_TIME 1
#define COLORING_BANDS 2

LAYOUT(ReliefPass) {
    SampleGrid grid;
    float nominal; /* the size of a pixel, in nominal pixels */
    float upsampling, gain, stroke;
    int background_kind, coloring;
};

LAYOUT(DeinterlacePass) {
    int row_mask; /* of the rows that have a sample; 0 if none has */
};

#define INVERSE_SAMPLE_MASS 4096.0

/* Off the set, the importance grows without bound at an attracting cycle. */
#define MAX_IMPORTANCE 300.0
#define MIN_IMPORTANCE 1e-3
#define FIRST_DIMENSION 1.2
#define SWEEPS_PER_ESTIMATE 4

LAYOUT(ImportancePass) {
    Float4 plane; /* xy: c; zw: a point of the set, where the importance is kept at 1 */
    float reach;
    int sweep;
};

LAYOUT(InversePass) {
    Float4 rows[2]; /* from the plane to the window's pixels */
    Float4 plane;   /* xy: c; z: half the side of the importance map; w: the set's radius */
    int width, height, steps;
    uint32_t seed;
    float spread;
    int restart; /* the walkers first go to the start */
    float start_x, start_y;
};

#endif
