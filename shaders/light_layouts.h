/* What the host and the shaders of the world's light share. See layouts.h. All is in camera space
 * unless it says otherwise. */
#ifndef FROND_LIGHT_LAYOUTS_H
#define FROND_LIGHT_LAYOUTS_H

#ifndef GLSL
#include <layouts.h>
#endif

/* An occluder is an affine image of one of these shapes in the cube [-1, 1]^3. */
#define SHAPE_OF_VOXELS 0
#define SHAPE_OF_BOX 1
#define SHAPE_OF_BALL 2
#define SHAPE_OF_TUBE 3     /* about the z axis, with open ends */
#define SHAPE_OF_TRIANGLE 4 /* where z = 0 and x + y <= 0 */

/* A voxel is a byte: how many steps away the nearest full voxel is, or this plus its material. */
#define VOXEL_FULL 128

#define OCCLUDER_TEXELS 4
LAYOUT(OccluderRecord) {
    Float4 rows[3];   /* from the tree's space to the cube */
    int shape, first; /* of its voxels */
    uint32_t surface; /* bytes: the square root of the colour, and the material */
    float age;        /* it is there once the drawing has grown this far */
};

/* A material is two texels: its colour with whether it has one, and its four traits. */
#define MATERIAL_TEXELS 2
#define MATERIAL_GROUND 8

LAYOUT(Environment) {
    Float4 axes[3];   /* the model's */
    Float4 sun;       /* toward it, and the sine of its angular radius */
    Float4 sun_color; /* w: whether its disc is drawn */
    Float4 zenith, horizon, nadir, glow;
    Float4 sky_mean; /* w: the luminance of typical light in the open */
    Float4 eye;      /* the point of the lens; the eye's height over the ground, or NO_DEPTH; fog */
};

/* The light is found for square cells of pixels, at one pixel of each. */
LAYOUT(LightCells) {
    Int4 first; /* the window's first cell in the picture, and the sample's place in a cell */
    Int4 count; /* of the window's cells; and the side of one */
};

LAYOUT(SurfaceLightPass) {
    Environment environment;
    LightCells cells;
    Float4 traits[MATERIAL_GROUND + 1], ground; /* of each material; and its colour */
    Float4 light;                               /* toward the sun */
    Float4 lens; /* the window's pixel on the axis, and the pixels a unit at depth 1 */
    Int4 corner; /* of the window in the picture */
    float noise, other_noise, clearance;
    float reach;           /* sets how far the screen-space taps go; 0 for none */
    float weight;          /* of this sample pass in the mean */
    float interreflection; /* 1 if light bounces, else 0 */
    float exposure;        /* applied together with the adaptation; or 0 to apply neither */
    int taps, shows_sky;
};

#define TRACE_TILE 8
#define MAX_EMITTERS 8
LAYOUT(TracePass) {
    Environment environment;
    Float4 to_tree[3];
    Float4 emitters[MAX_EMITTERS]; /* balls around the most prominent; a radius of 0 for none */
    Float4 back[3];                /* to the last draft's cells, times the depth; and that depth */
    Float4 lens;
    Float4 noise;
    /* Occluders fade out between two distances; by how much; and the depth that is cut away. */
    Float4 range;
    Int4 cells; /* the first in the picture; the tiles across, and the step between their rows */
    uint32_t seed;
    int first_group, node_count, voxel_side, bounces, lobes, shadow_rays;
    float grown, weight; /* of this path in the cell's mean; or 0 to blend with the last draft */
};

LAYOUT(LightFilterPass) {
    Float4 lens;
    int step, side; /* in cells, and of a cell */
    float sun_blur;
};

/* The meter's buffer holds the adaptation in use, the mean light of this view, and the adaptation
 * that the last view had. */
#define METER_SIDE 32
LAYOUT(MeterPass) {
    Environment environment;
    float weight, steadiness;
};

LAYOUT(ExposePass) {
    float exposure, adapts;
};

#ifndef GLSL
ASSERT_TEXELS(OccluderRecord, OCCLUDER_TEXELS);
#endif

#endif
