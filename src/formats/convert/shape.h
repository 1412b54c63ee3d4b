/* A set as a union of primitives and of similar copies of other such sets. The shapes of a
 * derivation form no cycle; those of its limit do. */
#pragma once

#include "base/affine.h"
#include "base/memory.h"
#include "base/random.h"

enum { SHAPE_LANDMARKS = 6 };

struct Figure;

typedef struct {
    const struct Figure *shape; /* NULL for a primitive */
    union {
        struct {
            Affine place; /* a similarity, */
            double scale; /* of this ratio */
        };
        struct {
            Vec3 corners[3];
            int corner_count; /* a point, a segment or a triangle */
        };
    };
} Portion;

typedef ARRAY(Portion) Portions;

typedef struct Figure {
    const Portion *portions;
    int portion_count;
    int index;     /* among its own kind */
    int symbol;    /* that draws it, or -1 for the axiom */
    int height;    /* levels of shapes below it */
    double move;   /* how far that takes the turtle */
    double radius; /* of a ball about the origin that holds it */
    /* Means of the set under fixed, arbitrary weights. A similarity that carries one shape's
     * portions to another's does the same to these; between unlike shapes there is none that does,
     * but by a fluke. */
    Vec3 landmarks[SHAPE_LANDMARKS];
} Figure;

Portion portion_of_shape(const Figure *shape);
Portion portion_moved(Portion portion, const Affine *place, double scale);
/* A point of the portion's ball, and the radius of that ball about it. */
Vec3 portion_origin(const Portion *portion);
double portion_radius(const Portion *portion);

/* Finds the height, the radius and the landmarks from the portions. */
void shape_measure(Figure *shape);

/* Looks for the similarity about the origin that carries `from` to `to`, to within a share
 * `tolerance` of the radius. Its ratio is that of the radii. */
bool shape_match(const Figure *from, const Figure *to, int space, double tolerance, Affine *place);

/* A random point within `grain` of the set, which must not be empty. */
Vec3 portion_sample(Portion portion, double grain, Random *random);

typedef enum { NEARNESS_NEAR, NEARNESS_FAR, NEARNESS_UNKNOWN } Nearness;

/* Whether the set comes within `reach` of the point. The search is of bounded length. */
Nearness portion_nearness(Portion portion, Vec3 point, double reach);
