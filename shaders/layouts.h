/* What the host and the shaders share. This file is compiled both as C and as GLSL.
 *
 * A LAYOUT is a pass's uniform block. It holds only four-byte scalars, four-vectors, arrays of
 * those and other layouts, which C with 16-byte vectors lays out just as std140 does. */
#ifndef FROND_LAYOUTS_H
#define FROND_LAYOUTS_H

#ifdef GLSL
#define LAYOUT(Name) struct Name
#define Float4 vec4
#define Int4 ivec4
#define Uint4 uvec4
#define uint32_t uint
#else
#include <gpu/layout_types.h>
#endif

#define GROUP_WIDTH 32
#define GROUP_HEIGHT 4

/* Tables are buffer textures of uvec4 texels. */

/* The part of a pool that one word fills in a step: `count` walkers from `first` on are images of
 * evenly spaced walkers of the pool that begins at `source`. */
#define POOL_RANGE_TEXELS 5
/* Above 16 bits of the count is the fourth coordinate that the word gives a walker, in these steps.
 */
#define POOL_MATERIAL_STEPS 4096
LAYOUT(PoolRange) {
    Float4 rows[3];
    int first, count_and_material, source;
    uint32_t seed;
    Float4 blend; /* the word takes a colour coordinate c to x + y c */
};

LAYOUT(PoolPass) {
    int first_range, source_size;
    int blending; /* the fourth coordinate is the colour coordinate */
};

/* One chunk of a sample batch, with `per_lane` walkers for each lane, stored from `first` on. The
 * i-th is the one at about start + i stride in the pool that begins at `pool`. */
#define GATHER_TEXELS 2
LAYOUT(Gather) {
    int first, per_lane, pool;
    uint32_t seed;
    float start, stride;
};

LAYOUT(GatherPass) {
    int first_gather, pool_size;
};

/* A job splats one chunk of a sample batch through one piece. The rows give pixels from the corner
 * of `box`. With PERSPECTIVE the first two are divided by the third, which is the depth. */
#define SPLAT_JOB_TEXELS 6
LAYOUT(SplatJob) {
    Float4 rows[3];
    /* For a density, what a sample adds to red, green, blue and mass. With BLENDED, x and y are
     * floats instead, which take a walker's colour coordinate c to x + y c. For a solid, 16 bits of
     * a colour's number for each material that a walker may have. */
    Uint4 value;
    Int4 box; /* x, y, width, height */
    int first, per_lane;
    uint32_t seed;
    float spread; /* each sample lands anywhere in a disc of this radius, in pixels */
};

/* A packed palette has this many words, with 10 bits for each channel. */
#define PACKED_COLORS 1024

/* A pixel's number in its window has at most this many bits. */
#define PIXEL_BITS 27

/* The most pixels in the box of a job that counts in shared memory. */
#define TILE_CELLS 2304

/* How a solid's keys hold depths. The bits of the float, minus `base`, are below `span`. The lowest
 * `shift` of them are dropped, and `color_bits` bits of a colour's number are appended. */
#define KEY_COLOR_BITS 12
#define KEY_COLORS (1 << KEY_COLOR_BITS)
#define NO_KEY 0xffffffffu
#define NO_DEPTH 1e30f
LAYOUT(DepthCode) {
    uint32_t base, span;
    int shift, color_bits;
};

LAYOUT(SplatPass) {
    DepthCode code;
    int first_job, width;
    float near, pixel; /* a pixel's size at depth 1 */
    float blur;        /* the lens spreads a point by blur |1 / depth - 1| pixels */
};

LAYOUT(KeysPass) {
    DepthCode code;
    int width, height, cell;
    float gap; /* holes deeper than this part of their depth are bridged; 0 leaves all */
};

/* In a tile, taps farther away than this go to the depth image of the whole picture. */
#define SHADE_NEAR_PIXELS 40

/* How far taps go, as parts of a pass's `reach`. */
#define OCCLUSION_REACH 0.11f
#define SHADOW_REACH 0.22f

LAYOUT(ShadePass) {
    Float4 light; /* toward the key light, and the gain */
    Float4 haze;
    Float4 lens; /* the window's pixel on the axis, and the pixels a unit at depth 1 */
    Int4 corner; /* of the window in the picture; and the picture's size */
    float noise, other_noise, fog, clearance;
    float reach;  /* the picture's mean side, in pixels */
    float weight; /* of this sample pass in the mean */
    int taps;
};

LAYOUT(UpsamplePass) {
    /* From a shown pixel's (x, y, 1, 1 / depth) to where it was in the history, as homogeneous
     * texture coordinates. */
    Float4 back[3];
    /* A factor and an offset: from a shown pixel to the drawn ones, counted between centres. */
    Float4 to_drawn;
    Int4 sizes;      /* shown, and drawn */
    float sharpness; /* 1 interpolates the drawn pixels linearly; more leans toward the nearest */
    float weight;    /* of a new sample that lies on the pixel */
    float falloff;   /* of that weight, with the squared distance in drawn pixels */
    float clamping;  /* how far the history is pulled into the range of the new samples */
};

LAYOUT(FadePass) {
    float weight;
};

/* The histogram of densities spans this many octaves, centred on a density of 1. */
#define HISTOGRAM_OCTAVES 48
#define HISTOGRAM_BINS 768

#define BACKGROUND_DARK 0
#define BACKGROUND_LIGHT 1
#define BACKGROUND_CLEAR 2

LAYOUT(TonePass) {
    float gain, normaliser; /* brightness is log(1 + gain density) normaliser */
    float lift;             /* of the middle tones; above -1 */
    float floor;            /* the least brightness of a pixel that the set reaches */
    int background_kind, by_density;
};

LAYOUT(BloomPass) {
    Float4 step; /* xy: between taps, in texture coordinates; z: the light that makes no halo */
};

LAYOUT(FinishPass) {
    Float4 background; /* linear, with its opacity */
    Float4 window;     /* this image's corner and size, as fractions of the whole picture */
    Int4 corner;       /* the same corner in pixels */
    float bloom;
    int filmic;
};

#ifndef GLSL
ASSERT_TEXELS(PoolRange, POOL_RANGE_TEXELS);
ASSERT_TEXELS(Gather, GATHER_TEXELS);
ASSERT_TEXELS(SplatJob, SPLAT_JOB_TEXELS);
#endif

#endif
