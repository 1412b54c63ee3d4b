/* The layouts of flame tone mapping; see layouts.h. */
#ifndef FROND_FLAME_LAYOUTS_H
#define FROND_FLAME_LAYOUTS_H

#ifndef GLSL
#include <sums_layouts.h>
#endif

/* Density estimation blurs by Gaussians of a few widths. Level 0 does not blur, level 1 has this
 * variance in square pixels, and each further one a fixed multiple of the last. */
#define FIRST_LEVEL_VARIANCE 0.25f

/* Light is stored times this. Half floats would lose the faintest, which the gamma brings out. */
#define FLAME_LIGHT_SCALE 128.0f

#define FILTER_MAX_TAPS 64

LAYOUT(FlameLightPass) {
    SumsLayout sums;
    int supersample;
    float density_scale, hit_scale; /* of a unit of mass */
    float brightness;
    /* The kernel's radius for one hit and its least, in the cells of the model's supersampling. */
    float radius, least_radius, curve, cells_across;
    float level_ratio, top_level;
};

LAYOUT(FlameBlurPass) {
    int level, step; /* between taps */
    int supersample;
    float side; /* the weight of an outer tap */
};

LAYOUT(FlameFilterPass) {
    Float4 weights[FILTER_MAX_TAPS / 4];
    Float4 background; /* as it is displayed, with its opacity */
    int supersample, taps;
    float inverse_gamma, threshold, vibrancy, highlight_power;
};

#endif
