/* A deterministic word as a directed acyclic graph of parts, like a scene graph. A part is all that
 * one module draws in its remaining steps, in the turtle's local coordinates. Equal modules in
 * equal local poses share one part. */
#pragma once

#include "base/table.h"
#include "lsystem/drawing.h"
#include "lsystem/word_stats.h"

#include <gmp.h>

typedef enum { MEMBER_STROKE, MEMBER_FACET, MEMBER_PART } PartMemberKind;

struct WordPart;

typedef struct {
    PartMemberKind kind;
    bool on_main_axis; /* it is on the parent's main axis, outside all of its brackets */
    double before;     /* the number of the parent's marks that come before it */
    double load;       /* the number that come after it in its branch */
    union {
        struct {
            Vec3 points[3]; /* two for a stroke */
            double width;
            int color;
        };
        struct {
            struct WordPart *part;
            Affine place; /* a similarity into the parent's coordinates */
            double scale; /* the ratio of that similarity */
        };
    };
} PartMember;

typedef struct WordPart {
    int index;
    const PartMember *members;
    int member_count;
    WordStats stats;
    mpz_t symbol_count, stroke_count; /* exact, including those of nested parts */
    TurtlePose end;
    Vec3 center; /* of a ball that holds its marks */
    double radius;
    /* When it is smaller than a pixel, it is drawn as one stroke from its first mark to the last
     * mark on its main axis, or to its very last mark if none is on that axis. */
    Vec3 first, last;
    int color;
    bool has_main_axis;
    int copies; /* in the whole word: 0, 1, or 2 for more */
} WordPart;

typedef struct {
    Arena arena;
    ARRAY(WordPart *) all; /* each after its members; the last is the whole word */
    bool dots;
} PartGraph;

typedef enum {
    PARTS_BUILT,
    PARTS_UNSUITABLE, /* the word does not repeat enough, or the turtle met a fault: stream it */
    PARTS_TOO_LARGE   /* its counts or its size are past the limit of 1e100 */
} PartsOutcome;

/* Free the parts whatever the outcome. */
PartsOutcome parts_build(PartGraph *parts, const Lsystem *system, DeriveRequest request);
void parts_free(PartGraph *parts);

static inline const WordPart *parts_root(const PartGraph *parts) {
    return parts->all.items[parts->all.count - 1];
}

static inline double member_marks(const PartMember *member) {
    return member->kind == MEMBER_PART ? member->part->stats.marks : 1;
}

/* How many of its `points` a member has. */
static inline int member_point_count(const PartMember *member) {
    return member->kind == MEMBER_PART ? 0 : 2 + (member->kind == MEMBER_FACET);
}

/* The word must have marks. */
WordExtent parts_extent(const PartGraph *parts, int space);

/* A cache of doubles under hashed keys. A zeroed one is empty. */
typedef struct {
    Table table;
    ARRAY(double) values;
} DoubleCache;

void cache_free(DoubleCache *cache);

/* Sizes within a factor of sqrt(2) share a level. */
static inline int pixel_level(double pixel) {
    return (int)floor(2 * log2(clamp(pixel, 1e-300, 1e300)));
}

/* Estimates the number of strokes and triangles that the part draws when detail below `pixel` is
 * merged. */
double part_cost(const WordPart *part, double pixel, DoubleCache *cache);

bool parts_walk(const PartGraph *parts, const Frustum *frustum, const Sink *sink);
