/* The floating origin: an address, and the whole attractor in the coordinates of the piece at that
 * address, which is called the base.
 *
 * Each level down changes to the coordinates of one more map. Pieces near the new base are split
 * and transformed with it. The rest stay in the coordinates of the level at which they ceased to be
 * near, which are accurate enough for something that distant. No number grows or shrinks without
 * bound, so only memory limits the depth. */
#pragma once

#include "base/table.h"
#include "kinds/affine/cut/piece.h"

enum { ORIGIN_MAX_DEPTH = 100000 };

typedef struct {
    Arena addresses;
    int map;                     /* the last map of the address; MAP_NONE at the top */
    double log_scale;            /* of a unit here, in the model's units */
    Affine to_model, from_model; /* these three are as in a BasePlace */
    bool mirrored;
    Pieces near; /* the first `base_count` are at the address itself */
    int base_count;
    Pieces far;        /* those that ceased to be near at this level, in its coordinates */
    double far_margin; /* no far piece is closer than this to the origin's center */
    bool far_freed;    /* `far` was freed, because this level is too far up to be seen */
} OriginLevel;

typedef struct {
    const Attractor *attractor;
    Vec3 center; /* a ball around every state's set */
    double radius;
    ARRAY(OriginLevel) levels;
    Table known; /* from a neighbour's rounded map to its index in `neighbours`, plus 1 */
    ARRAY(Affine) neighbours;
} Origin;

/* Starts at the top, in the model's own coordinates. */
void origin_init(Origin *origin, const Attractor *attractor);
void origin_free(Origin *origin);

static inline int origin_depth(const Origin *origin) {
    return origin->levels.count - 1;
}

/* Moves to an address given as map names separated by spaces, outermost first. */
bool origin_enter(Origin *origin, const char *address, Error *error);
void origin_format(const Origin *origin, Text *address);

/* Moves to an address given as map numbers. The maps must be invertible. */
void origin_move(Origin *origin, const int *maps, int count);

/* By how much a camera's frame scales the pieces, as their measure counts it. */
double origin_frame_scale(const Origin *origin, const Affine *frame);

/* Replaces `seeds` by pieces in camera space that together hold all of the attractor within `reach`
 * of the camera. Their addresses are valid until the origin moves. */
void origin_seeds(const Origin *origin, const Affine *frame, double reach, Pieces *seeds);
