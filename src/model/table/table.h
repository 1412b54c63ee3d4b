/* One system of maps as a table: the bare rows of Fractint 15, or what a spreadsheet or a web page
 * gives, with a title, a header and labels. */
#pragma once

#include "model/table/grid.h"
#include "model/table/map_rows.h"

/* Whether the first rows of the grid hold a map, or the names of a map's numbers. */
bool grid_holds_maps(const CellGrid *grid);

/* `*title` becomes the table's, in the arena, or NULL. Free the rows even on failure. */
bool map_table_read(MapRows *rows, const char **title, const Source *source, Arena *arena,
                    bool quiet, Error *error);
