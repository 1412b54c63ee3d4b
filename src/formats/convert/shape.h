/* A set as a union of primitives and of similar copies of other such sets. The shapes of a
 * derivation form no cycle; those of its limit do. */
#pragma once

#include "base/affine.h"
#include "base/memory.h"
#include "base/random.h"

enum { SHAPE_CENTROIDS = 6 };

struct CompoundShape;

typedef struct {
    const struct CompoundShape *shape; /* NULL for a primitive */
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
} ShapeTerm;

typedef ARRAY(ShapeTerm) ShapeTerms;

typedef struct CompoundShape {
    const ShapeTerm *terms;
    int term_count;
    int index;     /* in the cache, or among a quotient's states */
    int symbol;    /* that draws it, or -1 for the axiom */
    int height;    /* levels of shapes below it */
    double move;   /* how far that symbol moves the turtle */
    double radius; /* of a ball about the origin that holds it */
    /* Centroids of the set under fixed, arbitrary weights. A similarity that carries one shape's
     * terms to another's does the same to these; between unlike shapes there is none that does,
     * except by coincidence. */
    Vec3 centroids[SHAPE_CENTROIDS];
} CompoundShape;

ShapeTerm term_of_shape(const CompoundShape *shape);
ShapeTerm term_transformed(ShapeTerm term, const Affine *place, double scale);
/* A point of the term's ball, and the radius of that ball about it. */
Vec3 term_origin(const ShapeTerm *term);
double term_radius(const ShapeTerm *term);

/* Finds the height, the radius and the centroids from the terms. */
void shape_measure(CompoundShape *shape);

/* Looks for the similarity about the origin that carries `from` to `to`, to within a share
 * `tolerance` of the radius. Its ratio is that of the radii. */
bool shape_match(const CompoundShape *from, const CompoundShape *to, int space, double tolerance,
                 Affine *place);

/* A random point within `grain` of the set, which must not be empty. */
Vec3 term_sample(ShapeTerm term, double resolution, Random *random);

typedef enum { PROXIMITY_NEAR, PROXIMITY_FAR, PROXIMITY_UNKNOWN } Proximity;

/* Whether the set comes within `reach` of the point. The search is of bounded length. */
Proximity term_proximity(ShapeTerm term, Vec3 point, double reach);
