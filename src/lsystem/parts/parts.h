/* A deterministic word as a graph of parts. A part is all that one module draws in its remaining
 * steps, in the turtle's own coordinates; equal modules in equal poses share one. */
#pragma once

#include "base/table.h"
#include "lsystem/drawing.h"
#include "lsystem/survey.h"

#include <gmp.h>

typedef enum { MEMBER_STROKE, MEMBER_FACET, MEMBER_PART } MemberKind;

struct Part;

typedef struct {
    MemberKind kind;
    bool spine;    /* it is outside all of its owner's brackets */
    double before; /* the owner's marks that come before it */
    double load;   /* and those that come after it in its branch */
    union {
        struct {
            Vec3 points[3]; /* two for a stroke */
            double width;
            int color;
        };
        struct {
            struct Part *part;
            Affine place; /* a similarity, */
            double scale; /* of this ratio */
        };
    };
} Member;

typedef struct Part {
    int index;
    const Member *members;
    int member_count;
    Survey survey;
    mpz_t symbol_count, stroke_count; /* exact, including those of nested parts */
    Pose end;
    Vec3 center; /* of a ball that holds its marks */
    double radius;
    /* Below a pixel it is one stroke, from its first mark to the last on its spine, if any is. */
    Vec3 first, last;
    int color;
    bool has_spine;
    int copies; /* in the whole word: 0, 1, or 2 for more */
} Part;

typedef struct {
    Arena arena;
    ARRAY(Part *) all; /* each after its members; the last is the whole word */
    bool dots;
} Parts;

typedef enum {
    PARTS_BUILT,
    PARTS_UNFIT,    /* the word does not repeat enough, or the turtle met a fault: stream it */
    PARTS_TOO_LARGE /* its counts or its size are past the limit of 1e100 */
} PartsOutcome;

/* Free the parts whatever the outcome. */
PartsOutcome parts_build(Parts *parts, const Lsystem *system, DeriveRequest request);
void parts_free(Parts *parts);

static inline const Part *parts_root(const Parts *parts) {
    return parts->all.items[parts->all.count - 1];
}

static inline double member_marks(const Member *member) {
    return member->kind == MEMBER_PART ? member->part->survey.marks : 1;
}

/* How many of its `points` a member has. */
static inline int member_point_count(const Member *member) {
    return member->kind == MEMBER_PART ? 0 : 2 + (member->kind == MEMBER_FACET);
}

/* The word must have marks. */
Extent parts_extent(const Parts *parts, int space);

/* Numbers remembered under keys. Zero is empty. */
typedef struct {
    Table table;
    ARRAY(double) values;
} Memo;

void memo_free(Memo *memo);

/* Sizes within a factor of sqrt(2) share a level. */
static inline int pixel_level(double pixel) {
    return (int)floor(2 * log2(clamp(pixel, 1e-300, 1e300)));
}

/* About how many strokes and triangles it comes to when detail below `pixel` is merged. */
double part_cost(const Part *part, double pixel, Memo *memo);

bool parts_walk(const Parts *parts, const Frustum *sight, const Sink *sink);
