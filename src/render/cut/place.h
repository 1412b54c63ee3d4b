/* Where the camera is based: an address, and the whole attractor as seen from that piece.
 *
 * Each level down takes the coordinates of one more map. Pieces near the new base are split and
 * carried along; the rest stay behind in the coordinates of the level where they fell away, which
 * are accurate enough for something that distant. Nothing grows or shrinks without bound, so there
 * is no limit to the depth but memory. */
#pragma once

#include "base/table.h"
#include "render/cut/piece.h"

enum { PLACE_MAX_DEPTH = 100000 };

typedef struct {
    Arena trails;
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
} Place;

/* Starts at the top, in the model's own coordinates. */
void place_init(Place *place, const Attractor *attractor);
void place_free(Place *place);

static inline int place_depth(const Place *place) {
    return place->levels.count - 1;
}

/* Goes to an address of map names between spaces, outermost first. */
bool place_enter(Place *place, const char *address, Error *error);
void place_spell(const Place *place, Text *address);

/* Goes to an address of map numbers, whose maps must be invertible. */
void place_move(Place *place, const int *maps, int count);

/* Replaces `seeds` by pieces in camera space that together hold all of the attractor within `reach`
 * of the origin. Their trails last until the place moves. */
void place_seeds(const Place *place, const Affine *frame, double reach, Pieces *seeds);
