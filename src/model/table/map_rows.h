/* Affine maps as rows of numbers in Fractint's order: the matrix by rows, the shift, and perhaps a
 * probability. */
#pragma once

#include "model/reading/draft.h"

enum { PLANE_COLUMNS = 7, SPACE_COLUMNS = 13, MAX_MAP_CELLS = GRAPH_MAX_MAPS * SPACE_COLUMNS };

typedef struct {
    ARRAY(double) values;
    ARRAY(size_t) offsets; /* of each value */
    int space, columns;
    size_t offset; /* of the whole, for warnings */
} MapRows;

/* Adds a value, which must be finite, unless that would pass the limit of maps. */
bool map_rows_push(MapRows *rows, const Source *source, size_t offset, double value, Error *error);
/* The maps' names are put in the arena. */
bool map_rows_to_draft(const MapRows *rows, Draft *draft, Arena *arena, bool quiet, Error *error);
void map_rows_free(MapRows *rows);
