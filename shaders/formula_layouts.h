/* The constants and layouts that the host shares with the shader of formula maps; see layouts.h. */
#ifndef FROND_FORMULA_LAYOUTS_H
#define FROND_FORMULA_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

#define FORMULA_GROUP 64
#define FORMULA_SAMPLE_MASS 4096.0
#define SEED_GROUP_SIZE 16

/* Room for the numbers of the longest formulas that a model may have. */
#define FORMULA_CONSTANT_VECTORS 800

/* A walker is (point, state) and (tint, age) in its recurrent class, followed by the same for the
 * copy that it sends through the transient states. */
#define WALKER_VECTORS 4

/* The tables hold floats. A move is (cumulative probability, target state, formula, 0), then (tint,
 * blend factor), then the rows of its map if the formula is -1. A route state is (first move,
 * count) for the recurrent phase and for the transient one, then (spawn probability, 0, 0, 0). A
 * seed point is (point, state). */
#define MOVE_TEXELS 5
#define ROUTE_STATE_TEXELS 2

/* Counters are 64 bits wide, low word first. */
#define COUNTER_PLOTTED 0
#define COUNTER_DIVERGED 1
#define COUNTER_COUNT 2

#define TINT_COLOR 0       /* tints are colours */
#define TINT_PALETTE 1     /* their x is a position in the palette */
#define TINT_STEP_LENGTH 2 /* that position comes from the length of each step */

LAYOUT(FormulaPass) {
    Float4 rows[3]; /* from the model to pixels times depth, and depth */
    Float4 lens;    /* in pixels: the picture's centre, the stroke radius and the defocus */
    Float4 depths;  /* near, far, clearance and fog */
    int width, height, steps;
    uint32_t seed;
    int restart; /* the walkers first restart from seed points */
    int seed_groups;
    int lifetime; /* steps before a walker restarts; 0 for never */
    int tinting;
    float plot_probability, divergence_bound;
    float jitter; /* of a restarted walker about its seed point */
    /* The step length at the middle of the palette, and the range that the palette spans. */
    float mean_step_length, step_length_range;
    Float4 axes; /* 1 for each axis that the system has */
    Float4 numbers[FORMULA_CONSTANT_VECTORS];
};

#endif
