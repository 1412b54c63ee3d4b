/* What the host and the shaders of lines share. See layouts.h.
 *
 * All points are in camera space, and project to (x / z, y / z): a flat view lies at z = 1. */
#ifndef FROND_LINES_LAYOUTS_H
#define FROND_LINES_LAYOUTS_H

#ifdef GLSL
#define SHARED_FUNCTION
#define fmaxf max
#define fminf min
#define powf pow
#else
#include <layouts.h>

#include <math.h>

#define SHARED_FUNCTION static inline
#endif

/* A colour's number is a position in the palette below LINE_TONES, and from LINE_INDEXED on it is
 * one of LINE_SHADES shades of a colour index. */
#define LINE_TONES 2048
#define LINE_INDEXED 2048
#define LINE_SHADES 8
#define LINE_BY_TONE (-1)

#define LINE_SAMPLES 32       /* in a pixel of a flat picture */
#define LINE_GROUP_MARKS 128  /* the most that one group draws */
#define LINE_PART_PIXELS 1024 /* about the most that one invocation visits for one mark */

/* A leaf opens while the front of growth moves this far past it, as a fraction of the plant's
 * reach. A branch begins with LINE_MIN_RADIUS_FACTOR of its final radius. */
#define LINE_OPENING 0.25
#define LINE_MIN_RADIUS_FACTOR 0.15

/* The device cuts the box of a large mark into square blocks, and queues them in parts. The queue's
 * counts are the three of an indirect dispatch, the parts, and the spare slots that were asked for.
 */
#define LINE_BLOCK_SIDE 32
#define LINE_SPARE_PARTS 524288u
#define LINE_COUNT_PARTS 3
#define LINE_COUNT_SPARES 4
#define LINE_COUNTS 5

/* A capsule or a triangle, or one of `parts` equal parts of the pixels in its box. Of overlapping
 * flat marks, the one of the highest rank shows. */
#define LINE_MARK_TEXELS 4
LAYOUT(LineMark) {
    Float4 a, b; /* a capsule's ends and radii; or two corners, with the tone and the rank */
    Float4 c;    /* the capsule's two tones and its rank; or the third corner */
    int color, part, parts;
};

/* A stroke of a prototype, or of a resident drawing. Its shares are its loads over the count of all
 * marks. */
#define LINE_STROKE_TEXELS 4
LAYOUT(LineStroke) {
    Float4 from, to; /* with the shares */
    Float4 progress; /* at both ends; the width; and 1 on the main axis */
    int color, is_dot;
};

/* An instance of a prototype: `count` strokes from `first` on, transformed by the rows. */
#define LINE_INSTANCE_TEXELS 5
LAYOUT(LineInstance) {
    Float4 rows[3];
    Float4 progress; /* at both ends; the factor of widths; and the share added on the main axis */
    int first, count;
};

/* How strokes get their radii and tones. */
LAYOUT(LineStyle) {
    Float4 root;                   /* of a plant, and one over the distance to its farthest tip */
    float trunk, twig, dot_radius; /* radii: under the whole load, under none, and of a dot */
    float min_radius, max_radius;  /* projected radii; a system's own widths have no upper limit */
    float width_scale;             /* the radius of a width of 1 */
    int plant, ranked_by_weight;   /* thick strokes lie over thin ones, not late over early */
};

LAYOUT(LinesPass) {
    DepthCode code;
    LineStyle style;
    Int4 window;
    Float4 lens;               /* the picture's pixel on the axis, and the point of the lens */
    Float4 rows[3];            /* from a resident drawing's coordinates to camera space */
    float width_factor, grown; /* of a resident drawing */
    float scale, upsampling, near, gain;
    int first_group, count, instanced;
};

/* By Leonardo's rule a branch's cross-section is the sum of those that it carries, which makes the
 * radius the square root of the load. A slightly lower power keeps the middle branches in sight. */
SHARED_FUNCTION float line_radius(LineStyle style, float width, float share, int is_dot,
                                  float depth) {
    float radius = is_dot != 0 ? style.dot_radius
                               : fmaxf(style.trunk * powf(fmaxf(share, 1e-30f), 0.44f), style.twig);
    radius = width > 0.0f ? width * style.width_scale : fminf(radius, style.max_radius * depth);
    return fmaxf(radius, style.min_radius * depth);
}

/* A plant's tone rises as the load falls, and with the distance from the root. */
SHARED_FUNCTION float line_tone(LineStyle style, float progress, float share, float from_root) {
    float lightness = 1.0f - powf(fmaxf(share, 1e-30f), 0.3f);
    return style.plant != 0 ? lightness * (0.3f + 0.76f * from_root * style.root.w) : progress;
}

SHARED_FUNCTION float line_rank(LineStyle style, float progress, float share) {
    return style.ranked_by_weight != 0 ? powf(fmaxf(share, 1e-30f), 0.2f) : progress;
}

#ifndef GLSL
ASSERT_TEXELS(LineMark, LINE_MARK_TEXELS);
ASSERT_TEXELS(LineStroke, LINE_STROKE_TEXELS);
ASSERT_TEXELS(LineInstance, LINE_INSTANCE_TEXELS);
#endif

#endif
