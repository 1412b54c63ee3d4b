#include "model/table/map_rows.h"

enum { MAX_WARNINGS = 8 };

bool map_rows_push(MapRows *rows, const Source *source, size_t offset, double value, Error *error) {
    if (!isfinite(value))
        return source_error(source, offset, error, "this value is %s",
                            isnan(value) ? "not a real number" : "infinite");
    if (rows->values.count == MAX_MAP_CELLS)
        return source_error(source, offset, error, "the model is past the limit of %d maps",
                            GRAPH_MAX_MAPS);
    ARRAY_PUSH(rows->values, value);
    ARRAY_PUSH(rows->offsets, offset);
    return true;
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
static double probabilities_sum(const MapRows *rows, const Source *source, bool quiet) {
    if (rows->columns != PLANE_COLUMNS && rows->columns != SPACE_COLUMNS)
        return 0;
    double sum = 0;
    int negatives = 0;
    for (int i = rows->columns - 1; i < rows->values.count; i += rows->columns) {
        if (rows->values.items[i] < 0 && !quiet && negatives++ < MAX_WARNINGS)
            source_warn(source, rows->offsets.items[i],
                        "this probability is negative, and counts as 0");
        sum += double_max(rows->values.items[i], 0);
    }
    if (sum > 0 && fabs(sum - 1) > 0.01 + 1e-9 && !quiet)
        source_warn(source, rows->offset,
                    "the probabilities add up to %g; they are scaled to add up to 1", sum);
    return sum;
}

bool map_rows_to_draft(const MapRows *rows, Draft *draft, Arena *arena, bool quiet, Error *error) {
    const Source *source = draft->source;
    double sum = probabilities_sum(rows, source, quiet);
    if (!isfinite(sum))
        return source_error(source, rows->offsets.items[0], error,
                            "the sum of the probabilities is infinite");
    draft->space = rows->space;
    for (int i = 0; i < rows->values.count; i += rows->columns) {
        const double *row = rows->values.items + i;
        DraftMap map = {.map = {.name = map_name(arena, draft->maps.count),
                                .transform = coefficients_to_affine(row, rows->space)},
                        .has_weight = sum > 0,
                        .weight = sum > 0 ? double_max(row[rows->columns - 1], 0) / sum : 0};
        if (!draft_add_map(draft, &map, rows->offsets.items[i], error))
            return false;
    }
    return true;
}

void map_rows_free(MapRows *rows) {
    ARRAY_FREE(rows->values);
    ARRAY_FREE(rows->offsets);
}
