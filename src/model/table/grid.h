/* The cells of a table as a spreadsheet, a web page or a program writes it. Blanks, tabs, commas,
 * semicolons, bars, ampersands and square brackets may part them. Empty cells and rows are left
 * out.
 */
#pragma once

#include "model/table/cell.h"

enum { GRID_MAX_CELLS = 1 << 17, LEAST_MAP_NUMBERS = 6 };

typedef struct {
    size_t offset, length;
    CellKind kind;
    double value;
} GridCell;

typedef struct {
    int first, count; /* of its cells */
    int numbers;      /* how many of them are not words */
} GridRow;

typedef struct {
    const Source *source;
    ARRAY(GridCell) cells;
    ARRAY(GridRow) rows;
} CellGrid;

/* Stops after so many rows, or at GRID_MAX_CELLS. Returns where, if text is left; otherwise 0. */
size_t grid_read(CellGrid *grid, const Source *source, int max_rows);
void grid_free(CellGrid *grid);

static inline const GridCell *grid_cell(const CellGrid *grid, const GridRow *row, int column) {
    return &grid->cells.items[row->first + column];
}
