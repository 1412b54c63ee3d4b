#include "model/table/table.h"

#include "model/table/columns.h"

#include <string.h>

enum { MAX_COLUMNS = 64, MAX_WARNINGS = 8, MAX_TITLE_BYTES = 200, SHOWN_BYTES = 40 };

typedef struct {
    CellGrid grid;
    const ColumnScheme *scheme; /* NULL without a header */
    int header, first_map;      /* rows */
    int columns[MAX_COLUMNS];   /* for each cell of the header */
    bool has_probability;
    bool numbered; /* the first number of each row counts the rows */
    int warnings_left;
    MapRows *rows;
    Error *error;
} TableReader;

static const ColumnScheme *row_scheme(const CellGrid *grid, const GridRow *row) {
    return row->count <= MAX_COLUMNS && row->numbers < LEAST_MAP_NUMBERS
               ? column_scheme_find(grid->source, grid_cell(grid, row, 0), row->count)
               : NULL;
}

/* Some tables have a column for each map. Returns the first of the rows that then begin with the
 * names of a map's numbers, and how many there are in `*count`; or -1. */
static int named_rows_find(const CellGrid *grid, int *count) {
    GridCell names[MAX_COLUMNS];
    int first = 0;
    const GridRow *rows = grid->rows.items;
    while (first < grid->rows.count &&
           (grid_cell(grid, &rows[first], 0)->kind != CELL_WORD || rows[first].count < 2 ||
            rows[first].numbers != rows[first].count - 1 ||
            grid_cell(grid, &rows[first], 0)->length > strlen("a11")))
        first++;
    for (*count = 0; *count < MAX_COLUMNS && first + *count < grid->rows.count &&
                     rows[first + *count].count == rows[first].count;
         ++*count)
        names[*count] = *grid_cell(grid, &rows[first + *count], 0);
    /* Seven maps may be labelled a to g. */
    bool labelled =
        *count && rows[first].numbers >= LEAST_MAP_NUMBERS && *count > LEAST_MAP_NUMBERS &&
        grid->source->text[names[LEAST_MAP_NUMBERS].offset] == 'g' && *count < SPACE_COLUMNS - 1;
    for (int i = 0; i < first; i++)
        labelled |= row_scheme(grid, &rows[i]) != NULL;
    return !labelled && column_scheme_find(grid->source, names, *count) ? first : -1;
}

bool grid_holds_maps(const CellGrid *grid) {
    for (int i = 0; i < grid->rows.count; i++)
        if (grid->rows.items[i].numbers >= LEAST_MAP_NUMBERS ||
            row_scheme(grid, &grid->rows.items[i]))
            return true;
    return named_rows_find(grid, &(int){0}) >= 0;
}

/* Turns the named rows into columns, and drops a row of labels above them. */
static void grid_transpose(CellGrid *grid) {
    int count, first = named_rows_find(grid, &count);
    if (first < 0)
        return;
    CellGrid turned = {grid->source};
    ARRAY_RESERVE(turned.rows, grid->rows.count);
    const GridRow *rows = grid->rows.items;
    for (int i = 0; i <= grid->rows.count; i++) {
        for (int column = 0; i == first && column < rows[first].count; column++) {
            ARRAY_PUSH(turned.rows, (GridRow){turned.cells.count, count, column ? count : 0});
            for (int k = 0; k < count; k++)
                ARRAY_PUSH(turned.cells, *grid_cell(grid, &rows[first + k], column));
        }
        bool labels = i + 1 == first && rows[i].count >= rows[first].count - 1;
        if (i == grid->rows.count || labels || (i >= first && i < first + count))
            continue;
        ARRAY_PUSH(turned.rows, (GridRow){turned.cells.count, rows[i].count, rows[i].numbers});
        for (int k = 0; k < rows[i].count; k++)
            ARRAY_PUSH(turned.cells, *grid_cell(grid, &rows[i], k));
    }
    grid_free(grid);
    *grid = turned;
}

/* The cells from a row's first number up to the next word. Any before are its label. */
static GridRow row_numbers(const CellGrid *grid, const GridRow *row) {
    GridRow run = {row->first};
    for (; run.first < row->first + row->count; run.first++) {
        const GridCell *cell = &grid->cells.items[run.first];
        bool label = cell->kind == CELL_TAILED &&
                     strchr(":)", grid->source->text[cell->offset + cell->length - 1]);
        if (cell->kind != CELL_WORD && !label)
            break;
    }
    while (run.first + run.count < row->first + row->count &&
           grid_cell(grid, &run, run.count)->kind != CELL_WORD)
        run.count++;
    return run;
}

/* No map that contracts has 2 for its first number, so two rows show a count from 1, and three one
 * from 0. */
static bool rows_are_numbered(const TableReader *reader) {
    const CellGrid *grid = &reader->grid;
    double first = 0, next = 0;
    for (int i = reader->first_map; i < grid->rows.count; i++) {
        GridRow run = row_numbers(grid, &grid->rows.items[i]);
        if (!run.count)
            continue;
        double number = grid_cell(grid, &run, 0)->value;
        if (i == reader->first_map)
            first = next = number;
        if (number != next++ || run.count <= LEAST_MAP_NUMBERS || run.count == SPACE_COLUMNS - 1)
            return false;
    }
    return (first == 0 || first == 1) && (next > 2 || (reader->scheme && next > 1));
}

static bool header_read(TableReader *reader) {
    const CellGrid *grid = &reader->grid;
    const GridRow *header = &grid->rows.items[reader->header],
                  *first = &grid->rows.items[reader->first_map];
    unsigned seen = 0;
    for (int i = 0; i < header->count; i++) {
        const GridCell *cell = grid_cell(grid, header, i);
        int column = reader->columns[i] = column_find(reader->scheme, grid->source, cell);
        if (column == COLUMN_UNKNOWN && i > 0 && header->count == first->count &&
            grid_cell(grid, first, i)->kind != CELL_WORD && reader->warnings_left-- > 0)
            source_warn(grid->source, cell->offset,
                        "this column is ignored; one of probabilities is named p");
        if (column == COLUMN_UNKNOWN)
            continue;
        if (seen >> column & 1)
            return source_error(grid->source, cell->offset, reader->error,
                                "the header has already named this column");
        seen |= 1u << column;
    }
    reader->has_probability = seen >> COLUMN_PROBABILITY & 1;
    reader->rows->space = reader->scheme->space;
    reader->rows->columns =
        (reader->scheme->space == 3 ? SPACE_COLUMNS : PLANE_COLUMNS) - !reader->has_probability;
    return true;
}

static bool word_refuse(const TableReader *reader, const GridCell *cell) {
    const Source *source = reader->grid.source;
    return source_error(source, cell->offset, reader->error, "expected a number, found '%.*s'",
                        (int)(cell->length < SHOWN_BYTES ? cell->length : SHOWN_BYTES),
                        source->text + cell->offset);
}

static bool columns_count(TableReader *reader, const GridRow *run) {
    MapRows *rows = reader->rows;
    rows->columns = run->count;
    rows->space = run->count > PLANE_COLUMNS ? 3 : 2;
    int full = rows->space == 3 ? SPACE_COLUMNS : PLANE_COLUMNS;
    return run->count == full || run->count == full - 1 ||
           source_error(reader->grid.source, grid_cell(&reader->grid, run, 0)->offset,
                        reader->error,
                        "this is not a Fractint file, but perhaps another program's: its first "
                        "line has %d number%s, where a map has 7 (13 in 3D)",
                        run->count, run->count == 1 ? "" : "s");
}

/* The header's cells stand over the row's if they are as many. Otherwise the names that are known
 * go with its numbers. */
static bool cells_by_place(const TableReader *reader, const GridRow *row, const GridCell **cells) {
    const CellGrid *grid = &reader->grid;
    if (!reader->scheme || grid->rows.items[reader->header].count != row->count)
        return false;
    for (int i = 0; i < row->count; i++) {
        if (reader->columns[i] == COLUMN_UNKNOWN)
            continue;
        if (grid_cell(grid, row, i)->kind == CELL_WORD)
            return false;
        cells[int_min(reader->columns[i], reader->rows->columns - 1)] = grid_cell(grid, row, i);
    }
    return true;
}

static bool cells_in_order(TableReader *reader, const GridRow *row, const GridCell **cells) {
    const CellGrid *grid = &reader->grid;
    GridRow run = row_numbers(grid, row);
    if (reader->numbered && run.count && !(reader->scheme && run.count == reader->rows->columns))
        run = (GridRow){run.first + 1, run.count - 1};
    bool remark = run.first + run.count < row->first + row->count;
    if (remark && run.count < int_max(reader->rows->columns, LEAST_MAP_NUMBERS))
        return word_refuse(reader, grid_cell(grid, &run, run.count));
    if (!reader->rows->columns && !columns_count(reader, &run))
        return false;
    if (run.count != reader->rows->columns)
        return source_error(grid->source, grid_cell(grid, row, 0)->offset, reader->error,
                            "this row has %d number%s, but the %s %d", run.count,
                            run.count == 1 ? "" : "s",
                            reader->scheme ? "header names" : "first has", reader->rows->columns);
    for (int i = 0, named = 0; i < run.count; i++) {
        while (reader->scheme && reader->columns[named] == COLUMN_UNKNOWN)
            named++;
        cells[reader->scheme ? int_min(reader->columns[named++], run.count - 1) : i] =
            grid_cell(grid, &run, i);
    }
    return true;
}

static bool row_read(TableReader *reader, const GridRow *row) {
    const Source *source = reader->grid.source;
    const GridCell *cells[SPACE_COLUMNS] = {0};
    double values[SPACE_COLUMNS] = {0};
    if (!cells_by_place(reader, row, cells) && !cells_in_order(reader, row, cells))
        return false;
    for (int i = 0; i < SPACE_COLUMNS && cells[i]; i++) {
        values[i] = cells[i]->value;
        if (cells[i]->kind == CELL_TAILED && reader->warnings_left-- > 0)
            cell_warn_of_tail(source, cells[i]->offset, cells[i]->length, values[i]);
    }
    if (reader->scheme && reader->scheme->polar) {
        double r = values[0], s = values[1], theta = values[2], phi = values[3];
        double matrix[] = {r * cos_degrees(theta), -s * sin_degrees(phi), r * sin_degrees(theta),
                           s * cos_degrees(phi)};
        memcpy(values, matrix, sizeof matrix);
    }
    for (int i = 0; i < SPACE_COLUMNS && cells[i]; i++)
        if (!map_rows_push(reader->rows, source, cells[i]->offset, values[i], reader->error))
            return false;
    return true;
}

/* Anything with more numbers is a map, if perhaps a damaged one. */
static bool row_is_prose(const GridRow *row) {
    return row->numbers < row->count && row->numbers < LEAST_MAP_NUMBERS / 2;
}

/* Before the first map come a title and a header. */
static void head_find(TableReader *reader) {
    const CellGrid *grid = &reader->grid;
    for (; reader->first_map < grid->rows.count; reader->first_map++) {
        const GridRow *row = &grid->rows.items[reader->first_map];
        if (!row_is_prose(row) || (reader->scheme && row->numbers))
            break;
        if (row_scheme(grid, row)) {
            reader->scheme = row_scheme(grid, row);
            reader->header = reader->first_map;
        }
    }
}

static const char *title_find(const TableReader *reader, Arena *arena) {
    const CellGrid *grid = &reader->grid;
    for (int i = 0; i < (reader->scheme ? reader->header : reader->first_map); i++) {
        const GridRow *row = &grid->rows.items[i];
        const GridCell *first = grid_cell(grid, row, 0),
                       *last = grid_cell(grid, row, row->count - 1);
        const char *text = grid->source->text + first->offset;
        size_t length = last->offset + last->length - first->offset;
        if (length <= MAX_TITLE_BYTES && !memchr(text, '=', length) &&
            row->count < LEAST_MAP_NUMBERS)
            return arena_text(arena, text, length);
    }
    return NULL;
}

static void row_warn(TableReader *reader, const GridRow *row, const char *message) {
    if (reader->warnings_left-- > 0)
        source_warn(reader->grid.source, grid_cell(&reader->grid, row, 0)->offset, "%s", message);
}

static bool maps_read(TableReader *reader) {
    const CellGrid *grid = &reader->grid;
    if (reader->first_map == grid->rows.count)
        return error_set(reader->error, "%s has no maps", grid->source->name);
    if (reader->scheme && !header_read(reader))
        return false;
    const GridRow *first = &grid->rows.items[reader->first_map];
    if (!reader->scheme && reader->first_map > 0 && first[-1].count >= LEAST_MAP_NUMBERS)
        row_warn(reader, first - 1,
                 "this is not a header that Frond knows, so the columns are taken to be a b c d e "
                 "f p, where x' = ax + by + e and y' = cx + dy + f");
    reader->numbered = rows_are_numbered(reader);
    reader->rows->offset = grid_cell(grid, first, 0)->offset;
    for (const GridRow *row = first; row < grid->rows.items + grid->rows.count; row++) {
        if (row_is_prose(row) && row > first)
            row_warn(reader, row, "passing over this line, which holds no map");
        else if (!row_read(reader, row))
            return false;
    }
    return true;
}

bool map_table_read(MapRows *rows, const char **title, const Source *source, Arena *arena,
                    bool quiet, Error *error) {
    TableReader reader = {.warnings_left = quiet ? 0 : MAX_WARNINGS, .rows = rows, .error = error};
    size_t rest = grid_read(&reader.grid, source, GRID_MAX_CELLS);
    grid_transpose(&reader.grid);
    head_find(&reader);
    *title = title_find(&reader, arena);
    bool read = rest ? source_error(source, rest, error, "the table is past the limit of %d cells",
                                    GRID_MAX_CELLS)
                     : maps_read(&reader);
    grid_free(&reader.grid);
    return read;
}
