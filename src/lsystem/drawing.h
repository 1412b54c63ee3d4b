/* What an L-system draws at one step and seed: its measurements, and walks over its geometry. The
 * turtle sets out from the origin with a step of 1. A drawing takes one walk at a time. */
#pragma once

#include "base/affine.h"
#include "base/error.h"
#include "base/memory.h"
#include "model/lsystem.h"

#include <stdint.h>

enum { STEPS_DEFAULT = -1, COLOR_NONE = -1, COLOR_COUNT = 256 };

typedef struct {
    const Lsystem *system; /* borrowed */
    int steps;
    uint64_t seed;
    int space;                  /* 2 or 3 */
    double length;              /* symbols in the word */
    double segments;            /* drawn, of nonzero length */
    double dots, polygons;      /* all four counts are exact up to 2^53, */
    const char *length_digits;  /* and these two, in decimal, */
    const char *segment_digits; /* at any size */
    double marks;               /* segments, dots, and the triangles of polygons */
    double mean_step;           /* the mean length of a segment; 0 if there is none */
    double widest;              /* the largest width of a stroke; 0 if the system sets none */
    bool colored;               /* some mark has a colour index */
    bool branched;              /* some mark lies inside brackets */
    bool streamed;              /* every walk takes time in proportion to the word */
    Vec3 low, high;             /* of all marks; both 0 if there is none */
    const Vec3 *points;         /* spread over the marks, for fitting a camera */
    int point_count;
    struct DrawingData *data;
} Drawing;

/* With STEPS_DEFAULT, a step that looks good is chosen. A step that is past a limit is refused,
 * with a message that names the largest step that fits. On failure there is nothing to free. */
bool drawing_open(Drawing *drawing, const Lsystem *system, int steps, uint64_t seed, Error *error);
/* Like drawing_open, but accepts a drawing that would take too long to render. */
bool drawing_measure(Drawing *drawing, const Lsystem *system, int steps, uint64_t seed,
                     Error *error);
void drawing_close(Drawing *drawing);

/* Books often give widths in other units than lengths. If the widths swallow the drawing, this is a
 * round factor on them that suits it, and otherwise 1. */
double drawing_suggest_stroke(const Drawing *drawing);

/* A segment, or a dot if its ends are equal. Pairs hold the values at the two ends. */
typedef struct {
    Vec3 from, to;
    double width;       /* in the units of the ends; 0 unless the system sets widths */
    double progress[2]; /* the share of all marks that come before: 0 to 1 */
    /* The load is the number of marks from here to the end of the branch, side branches included.
     * It is the whole count at the foot of a trunk, and 0 at the tip of a twig. */
    double load[2];
    double marks; /* how many it stands for: more than 1 where detail below a pixel was merged */
    int color;    /* an index below COLOR_COUNT, or COLOR_NONE */
    bool dot;
    bool on_main_axis; /* in a prototype: on its main axis, outside all of its brackets */
} Stroke;

/* A triangle of a filled polygon. */
typedef struct {
    Vec3 corners[3];
    double progress;
    int color;
} Facet;

/* A prototype for instancing: a subtree that repeats, in its own coordinates, with detail below a
 * pixel merged. Progress runs from 0 to 1 within it. Subtrees with polygons are never instanced. */
typedef struct {
    int id; /* 0, 1, 2, ... within one walk */
    const Stroke *strokes;
    int stroke_count;
    Vec3 center; /* of a ball that holds the strokes' ends */
    double radius;
} Prototype;

/* A copy of a prototype, in the prototype's own colours. */
typedef struct {
    int prototype;
    Affine place;       /* from the prototype's coordinates to camera space */
    double width;       /* multiplies the strokes' widths */
    double progress[2]; /* what the prototype's 0 and 1 become */
    double load;        /* is added to the loads of the strokes on the main axis */
} Instance;

static inline Stroke instance_stroke(const Instance *instance, Stroke stroke) {
    stroke.from = affine_apply(&instance->place, stroke.from);
    stroke.to = affine_apply(&instance->place, stroke.to);
    stroke.width *= instance->width;
    for (int end = 0; end < 2; end++) {
        stroke.progress[end] =
            instance->progress[0] +
            stroke.progress[end] * (instance->progress[1] - instance->progress[0]);
        stroke.load[end] += stroke.on_main_axis ? instance->load : 0;
    }
    return stroke;
}

/* Receives marks (strokes and triangles) in the order of the word. The pointers that it is given
 * are valid only during the call. */
typedef struct {
    void *context;
    void (*stroke)(void *context, const Stroke *stroke);
    void (*facet)(void *context, const Facet *facet); /* may be NULL */
    /* Both NULL for no instancing. A prototype comes before its first instance. */
    void (*prototype)(void *context, const Prototype *prototype);
    void (*instance)(void *context, const Instance *instance);
    bool (*stop)(void *context); /* may be NULL; asked now and then, and true ends the walk */
} Sink;

/* The point (x, y, z) of camera space is seen at (x, y), or in perspective at (x / z, y / z). */
typedef struct {
    Affine frame; /* from the turtle's coordinates to camera space */
    bool perspective;
    double low[2], high[2]; /* the window, as seen; leave room for the strokes that you widen */
    double pixel;           /* a pixel's side, as seen; smaller detail is merged, or none if 0 */
    double near, far;       /* in perspective, the depths that are drawn */
} Frustum;

/* Emits, in camera space, at least all that the frustum contains. Strokes are not clipped: one may
 * reach far outside the window, or behind the eye. Returns false if the sink stopped it. */
bool drawing_walk(const Drawing *drawing, const Frustum *frustum, const Sink *sink);

/* Emits every mark, in the turtle's coordinates, with no instances. */
bool drawing_walk_all(const Drawing *drawing, const Sink *sink);
