/* The constants and layouts that the host shares with the shaders of formula maps; see layouts.h.
 */
#ifndef FROND_FORMULA_LAYOUTS_H
#define FROND_FORMULA_LAYOUTS_H

#ifndef GLSL
#include <sums_layouts.h>
#endif

/* A lane moves walkers in runs of this many candidates. Weighted sampling keeps fewer of each run.
 */
#define RUN_LENGTH 8
#define RUN_SURVIVORS 4

/* A walker is a texel (x, y, tint, weight), and in 3D a z in a second buffer. The weight's lowest
 * bits count the steps that it must still take before it is plotted. */
#define WAIT_MASK 63u

/* The walkers of one state, which a stretch of the lanes fills. */
#define WALKER_POOL_TEXELS 2
LAYOUT(WalkerPool) {
    int first_lane, lanes, first_move, moves;
    int first_seed, seeds;
    float plot_rate; /* the part of the mass that arrives here that is plotted */
};

/* An edge, as the lanes of its pool take it. */
#define WALKER_MOVE_TEXELS 4
LAYOUT(WalkerMove) {
    /* It gets the lanes between these fractions of its pool's. The second is for searching. */
    float start, end;
    int source;      /* a pool */
    int first_taker; /* how many lanes of other moves read that pool before it */
    int structure;
    int numbers; /* the first texel of its map's */

    /* The factor on a walker's weight that makes up for its share of the lanes; what a walker of
     * weight 1 then counts for in the picture; and its map's visibility. */
    Float4 factors;
    Float4 tint; /* and the part of a walker's tint that it replaces */
};

/* Counters are 64 bits wide, low word first. */
#define COUNTER_UNPLOTTED 0 /* the mass of walkers that were waiting, in PACKED_UNITs */
#define COUNTER_DIVERGED 1
#define COUNTER_COUNT 2

/* What importance sampling has measured: floats at these places. */
#define MEASURED_FLOOR 0      /* the least importance of a walker */
#define MEASURED_NEED_SCALE 1 /* 1 over the root mean square of mass times need */
#define MEASURED_IN_VIEW 2    /* the part of the measure that is */
#define MEASURED_POOLS 4 /* from here on, the factors that bring each pool's mean weight to 1 */

#define PILOT_UNIT 16777216.0 /* what a weight of 1 adds to the pilot histogram */
#define RATIO_UNIT 16.0

LAYOUT(FormulaPass) {
    Float4 rows[3]; /* from the model to pixels times depth, and depth */
    Float4 lens;    /* in pixels: the picture's centre, the stroke radius and the defocus */
    Float4 depths;  /* near, far, clearance and fog */
    Float4 axes;    /* 1 for each axis that the system has */
    Float4 grid;    /* the middle of the grid of importance, and 1 over its scale */
    SumsLayout sums;
    int height, first_group, pools, lanes;
    int runs, source_runs; /* of each lane, in this generation and in the one before */
    uint32_t seed, stride; /* a prime that is larger than any pool */
    int starting;          /* all walkers restart */
    int normalizing;       /* the pools' factors apply */
    int final_numbers;
    int importance_mask; /* the cells of the grid, less 1 */
    float discount;      /* of the squared importance, for each step */
    float restart_rate;  /* for each step */
    float divergence_bound;
    float jitter; /* of a restarted walker about its seed point */
    /* The step length at the middle of the palette, and the range that the palette spans. */
    float mean_step_length, step_length_range;
};

LAYOUT(MeasurePass) {
    int pools, lanes, kept_per_lane, candidates_per_lane;
    int learning; /* the lanes have measured more than their weights */
    float floor_ratio;
};

LAYOUT(NeedPass) {
    int blocks;
    float mass_scale; /* from the pilot histogram to the measure in a cell */
    float cells;      /* in the window */
    float gain;       /* from that measure to a density; 0 to take it relative to the mean */
    float brightness, inverse_gamma, threshold;
    /* Density estimation takes its radius from a pixel's count of the planned samples, so thinning
     * must leave some of them. */
    float samples, least_plotted;
    float plot_ratio; /* the probability of plotting a sample of the root mean square need */
    int flat_need;    /* the picture is linear */
    int restarting;   /* the histogram is to be emptied */
};

LAYOUT(ImportanceUpdatePass) {
    int cells;
    float blend; /* how far a cell with many samples moves to their mean */
};

#endif
