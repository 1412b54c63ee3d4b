/* The cut for escape time: for each tile of the window, the pieces that its pixels start from.
 *
 * Pieces are split on the host, in doubles, until they are a few tiles wide. A tile's list leaves
 * out those that miss it, and those that cannot beat a deeper piece that covers all of it. So a
 * pixel works through only the last few levels, at any zoom. */
#pragma once

#include "kinds/affine/escape/bounds.h"

typedef struct {
    ARRAY(Start) starts; /* the root is first, if it is there at all */
    ARRAY(uint32_t)
    lists;        /* where each tile's list begins, and one more; then the lists, of
a start and a bit for each of its branches that matters there */
    int order[3]; /* `lists` ends with the tiles in which nothing descends, then the others: where
                     those begin and end */
    int columns, rows; /* of tiles */
    double base;       /* has been taken off all values, to keep them small */
    bool inverse;      /* the starts hold inverse maps: all is similar, the camera too */
    bool thinned;      /* pieces overlapped too heavily to keep them all */
} Starts;

/* Replaces the content. A perspective view sees the plane at the depth `slice`. The starts'
 * coordinates are pixels from the middle of the window. */
void starts_make(Starts *starts, const EscapeBounds *ladder, const View *view, double slice,
                 double thickness);
void starts_free(Starts *starts);
