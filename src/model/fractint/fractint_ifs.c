#include "model/fractint/fractint_ifs.h"

#include "model/table/cell.h"

#include <string.h>

enum { MAX_WARNINGS = 8 };

typedef struct {
    size_t offset;
    int count;
    int joined; /* numbers that follow a digit and a comma */
} NumberRow;

typedef struct {
    const Source *source;
    const FractintEntry *entry;
    MapRows *maps;
    ARRAY(NumberRow) rows; /* the lines that have any */
    int warnings_left;
    Error *error;
} NumberTable;

static bool columns_are_usual(int count) {
    return count == PLANE_COLUMNS || count == PLANE_COLUMNS - 1 || count == SPACE_COLUMNS ||
           count == SPACE_COLUMNS - 1;
}

/* Refuses a row with no decimal point that would be one map if its commas were points. */
static bool commas_check(const NumberTable *table) {
    for (int i = 0; i < table->rows.count; i++) {
        const NumberRow *row = &table->rows.items[i];
        const char *text = table->source->text + row->offset;
        if (row->joined && columns_are_usual(row->count - row->joined) &&
            text[strcspn(text, ".;}\n")] != '.')
            return source_error(table->source, row->offset + strcspn(text, ","), table->error,
                                "Fractint's commas separate numbers, so this row has %d of them, "
                                "not %d" DECIMAL_COMMA_HINT,
                                row->count, row->count - row->joined);
    }
    return true;
}

/* As in Fractint, commas and apostrophes separate numbers, and a number's tail is ignored, unless
 * the whole is a fraction or the like. */
static bool cells_read(NumberTable *table, size_t at, size_t end) {
    const char *text = table->source->text;
    for (size_t line_end = 0; (at = container_skip(table->source, at, end)) < end;) {
        size_t length = strcspn(text + at, " \t\n\v\f,';}");
        double value;
        if (!length) {
            at++;
            continue;
        }
        CellKind kind = cell_evaluate(text + at, length, false, &value);
        if (kind == CELL_WORD)
            return source_error(table->source, at, table->error, "expected a number, found '%.*s'",
                                (int)(length < 40 ? length : 40), text + at);
        if (kind == CELL_TAILED && table->warnings_left-- > 0)
            cell_warn_of_tail(table->source, at, length, value);
        if (!map_rows_push(table->maps, table->source, at, value, table->error))
            return false;
        if (at >= line_end) {
            line_end = at + strcspn(text + at, "\n");
            ARRAY_PUSH(table->rows, (NumberRow){at, 0});
        }
        NumberRow *row = &table->rows.items[table->rows.count - 1];
        row->joined += row->count++ > 0 && *text_comma_hint(text + at - 2, 3);
        at += length;
    }
    return commas_check(table);
}

/* The first row that has neither count, or NULL. */
static const NumberRow *row_find_other(const NumberTable *table, int count, int other_count) {
    for (int i = 0; i < table->rows.count; i++)
        if (table->rows.items[i].count != count && table->rows.items[i].count != other_count)
            return &table->rows.items[i];
    return NULL;
}

/* Fractint reads one stream of numbers. Lines are counted first all the same: 7 rows of 6, which
 * have no probabilities, would also make 6 rows of 7. */
static bool entry_columns_find(NumberTable *table) {
    const FractintEntry *entry = table->entry;
    const NumberRow *first = table->rows.items;
    int full = entry->marked_3d ? SPACE_COLUMNS : PLANE_COLUMNS;
    bool even = !row_find_other(table, first->count, first->count);
    table->maps->space = entry->marked_3d ? 3 : 2;
    table->maps->columns = even && first->count == full - 1 ? full - 1 : full;
    if (even && entry->marked_3d && (first->count == 6 || first->count == PLANE_COLUMNS))
        return source_error(table->source, first->offset, table->error,
                            "the entry '%s' is damaged: it is marked (3D), but its rows have %d "
                            "numbers, not 13, so part of each map is lost",
                            entry->name, first->count);
    if (even && !entry->marked_3d && (first->count == 12 || first->count == SPACE_COLUMNS))
        return source_error(table->source, entry->offset, table->error,
                            "the rows of '%s' have %d numbers, as 3D maps do, but it is not marked "
                            "(3D)",
                            entry->name, first->count);
    bool mixed = !even && !row_find_other(table, full, full - 1);
    if (!mixed && table->maps->values.count % table->maps->columns == 0)
        return true;
    const NumberRow *row = row_find_other(table, full, full);
    row = row ? row : first;
    return source_error(table->source, row->offset, table->error,
                        "this row has %d number%s, but a %dD map has %d", row->count,
                        row->count == 1 ? "" : "s", table->maps->space, full);
}

static bool entry_read(NumberTable *table, bool quiet) {
    static const char dropped[] = "numbers must start on the line after the '{'";
    const FractintEntry *entry = table->entry;
    const Source *source = table->source;
    size_t line_end = entry->body + strcspn(source->text + entry->body, "\n");
    size_t stray = container_skip(source, entry->body, line_end);
    double value;
    bool has_stray = stray < line_end && signed_number_scan(source->text + stray, &value);
    if (!cells_read(table, line_end, entry->end))
        return false;
    if (!table->rows.count && has_stray)
        return source_error(source, stray, table->error, "%s", dropped);
    if (!table->rows.count)
        return source_error(source, entry->offset, table->error, "the entry '%s' has no maps",
                            entry->name);
    if (has_stray && !quiet)
        source_warn(source, stray, "%s; these are ignored", dropped);
    return entry_columns_find(table);
}

bool fractint_ifs_read(MapRows *maps, const Source *source, const FractintEntry *entry, bool quiet,
                       Error *error) {
    NumberTable table = {source, entry, maps, .warnings_left = quiet ? 0 : MAX_WARNINGS,
                         .error = error};
    maps->offset = entry->offset;
    bool read = entry_read(&table, quiet);
    ARRAY_FREE(table.rows);
    return read;
}
