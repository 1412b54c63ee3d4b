/* One system of maps as a table of numbers. */
#include "model/table/table.h"
#include "formats/formats.h"
#include "kinds/affine/model.h"
#include "kinds/kinds.h"
#include "model/reading/statements.h"

enum { DETECTED_ROWS = 40 };

/* Such as `camera warp` and nine numbers. A label such as "map 1" is no statement. */
static bool row_is_statement(const CellGrid *grid, const GridRow *row) {
    const GridCell *first = grid_cell(grid, row, 0);
    return row->numbers > 0 && row->count > 1 && first[1].kind == CELL_WORD &&
           statement_exists(model_kinds, grid->source->text + first->offset, first->length);
}

/* Any text that begins with a number is taken, so that reading it can say what it lacks. */
static FormatMatch table_detect(const Source *source) {
    CellGrid grid;
    grid_read(&grid, source, DETECTED_ROWS);
    FormatMatch match = grid_holds_maps(&grid) ? MATCH_STRONG
                        : grid.rows.count > 0 && grid.cells.items[0].kind != CELL_WORD
                            ? MATCH_LIKELY
                            : MATCH_NONE;
    for (int i = 0; i < grid.rows.count; i++)
        match = row_is_statement(&grid, &grid.rows.items[i]) ? MATCH_NONE : match;
    grid_free(&grid);
    return match;
}

static bool table_read(Model *model, const ModelRequest *request, Error *error) {
    MapRows rows = {0};
    bool read = format_refuse_entry(model, request, error) &&
                format_refuse_lets(model, request, "a table of maps", error) &&
                map_table_read(&rows, &model->title, &model->source, &model->arena, request->quiet,
                               error) &&
                ifs_compile_rows(model, &rows, request->quiet, error);
    map_rows_free(&rows);
    return read;
}

const ModelFormat table_format = {"it holds only rows of numbers", table_detect, table_read};
