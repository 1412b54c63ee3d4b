/* The cut for escape time: for each tile of the window, the pieces from which its pixels start
 * their descent.
 *
 * Pieces are split on the host, in doubles, until they are a few tiles wide. A tile's list omits
 * those that miss it, and those that cannot give a greater escape value than a deeper piece that
 * covers the whole tile. So a pixel descends only the last few levels, at any zoom. */
#pragma once

#include "kinds/affine/escape/bounds.h"

typedef struct {
    ARRAY(StartPiece) starts; /* the root is first, if it is there at all */
    /* This has four parts. The first is the offset of each tile's list, and one past the last. The
     * second is the lists, whose entries are the number of a start piece and a mask of its branches
     * that matter in the tile. The third is the tiles that need no descent, and the fourth is the
     * other tiles. */
    ARRAY(uint32_t) lists;
    int order[3];      /* the offsets in `lists` of its last two parts, and its length */
    int columns, rows; /* of tiles */
    double base;       /* has been subtracted from all escape values, to keep them small */
    bool inverse; /* the pieces hold inverse maps, since the maps and camera are similarities */
    bool pruned;  /* pieces overlapped too heavily to keep them all */
} StartLists;

/* Replaces the content. A perspective view sees the plane at the depth `slice`. The pieces'
 * coordinates are pixels from the middle of the window. */
void starts_make(StartLists *starts, const EscapeBounds *bounds, const View *view, double slice,
                 double thickness);
void starts_free(StartLists *starts);
