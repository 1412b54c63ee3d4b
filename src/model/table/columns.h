/* What the header of a table of maps may call its columns. */
#pragma once

#include "model/table/grid.h"
#include "model/table/map_rows.h"

/* The names that one header can have. */
typedef struct {
    int space;
    bool polar; /* the matrix is Barnsley's two scales and two angles, in degrees */
    const char *names[SPACE_COLUMNS - 1]; /* in Fractint's order, each with `|` between spellings */
} ColumnScheme;

enum { COLUMN_UNKNOWN = -1, COLUMN_PROBABILITY = SPACE_COLUMNS - 1 };

/* The first scheme whose names are all among these cells, or NULL. */
const ColumnScheme *column_scheme_find(const Source *source, const GridCell *cells, int count);

/* The cell's place among the scheme's names, or one of the two values above. */
int column_find(const ColumnScheme *scheme, const Source *source, const GridCell *cell);
