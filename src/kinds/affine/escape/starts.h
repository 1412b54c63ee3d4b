/* The cut for escape time: for each cell of the window, the pieces from which its pixels start
 * their descent. A cell is a square of one or more of the shader's tiles.
 *
 * Pieces are split on the host, in doubles, until they are a few cells wide. A cell's list omits
 * those that miss it, and those that cannot give a greater escape value than a deeper piece that
 * covers the whole cell. So a pixel descends only the last few levels, at any zoom. Larger cells
 * leave less work to the host and more to the device. */
#pragma once

#include "kinds/affine/escape/bounds.h"

typedef struct {
    ARRAY(StartPiece) starts; /* the root is first, if it is there at all */
    /* This has four parts. The first is the offset of each cell's list, and one past the last. The
     * second is the lists, whose entries are the number of a start piece and a mask of its branches
     * that matter in the cell. The third is the cells that need no descent, and the fourth is the
     * other cells. */
    ARRAY(uint32_t) lists;
    int order[3];      /* the offsets in `lists` of its last two parts, and its length */
    int columns, rows; /* of cells */
    int cell_shift;    /* a cell is 2 to this power tiles wide */
    double base;       /* has been subtracted from all escape values, to keep them small */
    bool inverse; /* the pieces hold inverse maps, since the maps and camera are similarities */
    int64_t work; /* how many entries the lists had while they were made, at all sizes of cell */
    bool pruned;  /* pieces overlapped too heavily to keep them all */
} StartLists;

/* Replaces the content. A perspective view sees the plane at the depth `slice`. The pieces'
 * coordinates are pixels from the middle of the window.
 * A cell is 2 to the power `cell_shift` tiles wide. */
void starts_make(StartLists *starts, const EscapeBounds *bounds, const View *view, double slice,
                 double thickness, int cell_shift);
void starts_free(StartLists *starts);
