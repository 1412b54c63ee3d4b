/* What the host and the shader of formula maps share; see layouts.h. */
#ifndef FROND_FORMULA_LAYOUTS_H
#define FROND_FORMULA_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

#define SWARM_WALKERS 32768
#define SWARM_GROUP 64
#define SWARM_MASS 4096.0
#define SWARM_BROOD 16

/* Room for the numbers of the longest formulas that a model may have. */
#define SWARM_NUMBER_VECTORS 800

/* A walker: (point, state) and (tint, age) at home, then the same for its copy. */
#define WALKER_VECTORS 4

/* A move: (cumulative probability, target state, formula, 0); (tint, how much of it to take); the
 * rows of its map, if the formula is -1. A junction: (first move, count) at home and away;
 * (departure, 0, 0, 0). A birthplace: (point, state). All are floats. */
#define MOVE_TEXELS 5
#define JUNCTION_TEXELS 2

/* Tallies are 64 bits wide, low word first. */
#define TALLY_SHOWN 0
#define TALLY_LOST 1
#define TALLY_COUNT 2

#define TINT_COLOR 0  /* tints are colours */
#define TINT_PLACE 1  /* their x is a place in the palette */
#define TINT_STRIDE 2 /* that place comes from the length of each step */

LAYOUT(SwarmPass) {
    Float4 rows[3]; /* from the model to pixels times depth, and depth */
    Float4 lens;    /* the middle of the picture in the window; spread and blur, in pixels */
    Float4 depths;  /* near, far, clearance and fog */
    int width, height, steps;
    uint32_t seed;
    int fresh; /* the walkers are to be born first */
    int broods;
    int lifetime; /* 0 for endless */
    int tinting;
    float plot_probability, farthest;
    float scatter; /* of a newborn about its birthplace */
    float stride,
        stride_range; /* the steps that the middle and the whole of the palette stand for */
    Float4 axes;      /* 1 for each axis that the system has */
    Float4 numbers[SWARM_NUMBER_VECTORS];
};

#endif
