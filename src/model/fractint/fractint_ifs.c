#include "model/fractint/fractint_ifs.h"

#include <string.h>

enum { PLANE_COLUMNS = 7, SPACE_COLUMNS = 13, MAX_CELLS = GRAPH_MAX_MAPS * SPACE_COLUMNS };

enum { MAX_WARNINGS = 8 };

typedef struct {
    size_t offset;
    int count;
    int joined; /* numbers that follow a digit and a comma */
} NumberRow;

typedef struct {
    const Source *source;
    const FractintEntry *entry; /* or NULL */
    ARRAY(double) values;
    ARRAY(size_t) offsets; /* of each value */
    ARRAY(NumberRow) rows; /* the lines that have any */
    int space, columns;
    Error *error;
} NumberTable;

size_t fractint_number_scan(const char *text, double *number) {
    size_t sign = *text == '-' || *text == '+', length = number_scan(text + sign, number);
    if (length && *text == '-')
        *number = -*number;
    return length ? sign + length : 0;
}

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

/* As in Fractint, commas and apostrophes separate numbers, and a number's tail is ignored. */
static bool cells_read(NumberTable *table, size_t at, size_t end) {
    const char *text = table->source->text;
    for (size_t line_end = 0; (at = container_skip(table->source, at, end)) < end;) {
        size_t length = strcspn(text + at, " \t\n\v\f,';}");
        double value;
        if (!length) {
            at++;
            continue;
        }
        if (!fractint_number_scan(text + at, &value))
            return source_error(table->source, at, table->error, "expected a number, found '%.*s'",
                                (int)(length < 40 ? length : 40), text + at);
        if (!isfinite(value))
            return source_error(table->source, at, table->error, "this value is infinite");
        if (table->values.count == MAX_CELLS)
            return source_error(table->source, at, table->error,
                                "the model is past the limit of %d maps", GRAPH_MAX_MAPS);
        if (at >= line_end) {
            line_end = at + strcspn(text + at, "\n");
            ARRAY_PUSH(table->rows, (NumberRow){at, 0});
        }
        NumberRow *row = &table->rows.items[table->rows.count - 1];
        row->joined += row->count++ > 0 && *text_comma_hint(text + at - 2, 3);
        ARRAY_PUSH(table->values, value);
        ARRAY_PUSH(table->offsets, at);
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

static bool bare_columns_find(NumberTable *table) {
    const NumberRow *row = table->rows.items;
    table->columns = row->count;
    table->space = row->count > PLANE_COLUMNS ? 3 : 2;
    int full = table->space == 3 ? SPACE_COLUMNS : PLANE_COLUMNS;
    if (row->count != full && row->count != full - 1)
        return source_error(table->source, row->offset, table->error,
                            "this is not a Fractint file, but perhaps another program's: its first "
                            "line has %d number%s, where a map has 7 (13 in 3D)",
                            row->count, row->count == 1 ? "" : "s");
    row = row_find_other(table, table->columns, table->columns);
    return !row || source_error(table->source, row->offset, table->error,
                                "this row has %d numbers, but the first has %d", row->count,
                                table->columns);
}

/* Fractint reads one stream of numbers. Lines are counted first all the same: 7 rows of 6, which
 * have no probabilities, would also make 6 rows of 7. */
static bool entry_columns_find(NumberTable *table) {
    const FractintEntry *entry = table->entry;
    const NumberRow *first = table->rows.items;
    int full = entry->marked_3d ? SPACE_COLUMNS : PLANE_COLUMNS;
    bool even = !row_find_other(table, first->count, first->count);
    table->space = entry->marked_3d ? 3 : 2;
    table->columns = even && first->count == full - 1 ? full - 1 : full;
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
    if (!mixed && table->values.count % table->columns == 0)
        return true;
    const NumberRow *row = row_find_other(table, full, full);
    row = row ? row : first;
    return source_error(table->source, row->offset, table->error,
                        "this row has %d number%s, but a %dD map has %d", row->count,
                        row->count == 1 ? "" : "s", table->space, full);
}

/* a to z, then aa, ab and so on. */
static const char *map_name(Arena *arena, int index) {
    char name[8];
    size_t at = sizeof name;
    for (; index >= 0; index = index / 26 - 1)
        name[--at] = (char)('a' + index % 26);
    return arena_text(arena, name + at, sizeof name - at);
}

/* The sum of the probabilities, with negative ones as 0; 0 if there are none. */
static double probabilities_sum(const NumberTable *table, bool quiet) {
    if (table->columns != PLANE_COLUMNS && table->columns != SPACE_COLUMNS)
        return 0;
    double sum = 0;
    int negatives = 0;
    for (int i = table->columns - 1; i < table->values.count; i += table->columns) {
        if (table->values.items[i] < 0 && !quiet && negatives++ < MAX_WARNINGS)
            source_warn(table->source, table->offsets.items[i],
                        "this probability is negative, and counts as 0");
        sum += double_max(table->values.items[i], 0);
    }
    if (sum > 0 && fabs(sum - 1) > 0.01 + 1e-9 && !quiet)
        source_warn(table->source, table->entry ? table->entry->offset : table->offsets.items[0],
                    "the probabilities add up to %g; they are scaled to add up to 1", sum);
    return sum;
}

static bool maps_add(const NumberTable *table, Draft *draft, Arena *arena, bool quiet) {
    double sum = probabilities_sum(table, quiet);
    if (!isfinite(sum))
        return source_error(table->source, table->offsets.items[0], table->error,
                            "the sum of the probabilities is infinite");
    draft->space = table->space;
    for (int i = 0; i < table->values.count; i += table->columns) {
        const double *row = table->values.items + i;
        DraftMap map = {.map = {.name = map_name(arena, draft->maps.count),
                                .transform = coefficients_to_affine(row, table->space)},
                        .has_weight = sum > 0,
                        .weight = sum > 0 ? double_max(row[table->columns - 1], 0) / sum : 0};
        if (!draft_add_map(draft, &map, table->offsets.items[i], table->error))
            return false;
    }
    return true;
}

static bool entry_read(NumberTable *table, bool quiet) {
    static const char dropped[] = "numbers must start on the line after the '{'";
    const FractintEntry *entry = table->entry;
    const Source *source = table->source;
    size_t line_end = entry->body + strcspn(source->text + entry->body, "\n");
    size_t stray = container_skip(source, entry->body, line_end);
    double value;
    bool has_stray = stray < line_end && fractint_number_scan(source->text + stray, &value);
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

static bool bare_read(NumberTable *table) {
    if (!cells_read(table, 0, table->source->length))
        return false;
    if (!table->rows.count)
        return error_set(table->error, "%s has no maps", table->source->name);
    return bare_columns_find(table);
}

bool fractint_ifs_read(Draft *draft, const FractintEntry *entry, Arena *arena, bool quiet,
                       Error *error) {
    NumberTable table = {.source = draft->source, .entry = entry, .error = error};
    bool read = (entry ? entry_read(&table, quiet) : bare_read(&table)) &&
                maps_add(&table, draft, arena, quiet);
    ARRAY_FREE(table.values);
    ARRAY_FREE(table.offsets);
    ARRAY_FREE(table.rows);
    return read;
}
