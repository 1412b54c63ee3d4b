/* Where the camera is based: an address, and the whole attractor as seen from that piece.
 *
 * Each level down takes the coordinates of one more map. Pieces near the new base are split and
 * carried along; the rest stay behind in the coordinates of the level where they fell away, which
 * are accurate enough for something that distant. Nothing grows or shrinks without bound, so there
 * is no limit to the depth but memory. */
#pragma once

#include "base/table.h"
#include "kinds/affine/cut/piece.h"

enum { ORIGIN_MAX_DEPTH = 100000 };

typedef struct {
    Arena addresses;
    int map;          /* the last of the address; MAP_NONE at the top */
    double log_scale; /* of a unit here, in the model's units */
    Pieces near;      /* those on the address itself come first */
    int base_count;
    Pieces far;        /* fell away on the step to this level; in its coordinates */
    double far_margin; /* none of those is closer than this to the place's center */
    bool forgotten;    /* `far` was freed, being too far above to show */
} Level;

typedef struct {
    const Attractor *attractor;
    Vec3 center; /* a ball around every state's set */
    double radius;
    ARRAY(Level) levels;
    Table known; /* of neighbours met before, into `neighbours` */
    ARRAY(Affine) neighbours;
} Origin;

/* Starts at the top, in the model's own coordinates. */
void origin_init(Origin *origin, const Attractor *attractor);
void origin_free(Origin *origin);

static inline int origin_depth(const Origin *origin) {
    return origin->levels.count - 1;
}

/* Goes to an address of map names between spaces, outermost first. */
bool origin_enter(Origin *origin, const char *address, Error *error);
void origin_format(const Origin *origin, Text *address);

/* Goes to an address of map numbers, whose maps must be invertible. */
void origin_move(Origin *origin, const int *maps, int count);

/* Replaces `seeds` by pieces in camera space that together hold all of the attractor within `reach`
 * of the origin. Their trails last until the place moves. */
void origin_seeds(const Origin *origin, const Affine *frame, double reach, Pieces *seeds);
