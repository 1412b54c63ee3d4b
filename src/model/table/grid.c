#include "model/table/grid.h"

#include "model/reading/lexer.h"

#include <ctype.h>
#include <string.h>

enum { SNIFFED_LINES = 200, MAX_QUOTED_BYTES = 200 };

#define ALWAYS_BETWEEN " \t\v\f'|&[]\\"

/* Fractint's commas part cells, and its semicolon begins a comment. */
typedef struct {
    bool semicolons, decimal_commas;
} Punctuation;

static bool comma_is_decimal(const char *text, const char *start, Punctuation punctuation) {
    return punctuation.decimal_commas && text > start && isdigit((unsigned char)text[-1]) &&
           isdigit((unsigned char)text[1]);
}

/* A `#` begins a comment, unless it is the name of a column or a spreadsheet's error. */
static bool line_ends(const char *text) {
    if (*text != '#')
        return strchr(";}\n", *text) || remark_begins(text);
    size_t error = strspn(text + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0!?");
    char next = text[1 + error + strspn(text + 1 + error, " ")];
    return !(next && strchr(",;\t|&", next)) && !(error > 2 && strchr("!?A", text[error]));
}

/* Finds the cell at or after `*at`, without its quotes, and moves past it. False at the line's end.
 */
static bool cell_next(const char *text, size_t *at, Punctuation punctuation, GridCell *cell) {
    *at += strspn(text + *at, punctuation.semicolons ? ALWAYS_BETWEEN ",;" : ALWAYS_BETWEEN ",");
    const char *start = text + *at, *end = start;
    if (line_ends(start))
        return false;
    size_t entity = *at > 0 && start[-1] == '&' ? strspn(start, "abcdefghijklmnopqrstuvwxyz") : 0;
    if (entity && start[entity] == ';') { /* of HTML, such as &nbsp; */
        *cell = (GridCell){*at += entity + 1};
        return true;
    }
    if (*start == '"')
        for (end++; end < start + MAX_QUOTED_BYTES && !strchr("\"\n", *end);)
            end++;
    bool quoted = *start == '"' && *end == '"';
    for (end = quoted ? end : start + 1;
         !quoted && !strchr(ALWAYS_BETWEEN ";}\n", *end) &&
         (*end != ',' || comma_is_decimal(end, start, punctuation));)
        end++;
    *cell = (GridCell){*at + quoted, (size_t)(end - start) - quoted};
    *at = (size_t)(end - text) + quoted;
    if (cell->length)
        cell->kind = cell_evaluate(text + cell->offset, cell->length,
                                   quoted || punctuation.decimal_commas, &cell->value);
    return true;
}

/* Counts no further than a map needs. */
static int line_count_numbers(const char *text, size_t at, Punctuation punctuation, int most) {
    int count = 0, cells = 0;
    for (GridCell cell;
         count < most && cells++ < SNIFFED_LINES && cell_next(text, &at, punctuation, &cell);)
        count += cell.kind == CELL_NUMBER;
    return count;
}

/* Semicolons part cells if they part numbers, in a text where no line is a map without that. Commas
 * are decimal if some map has them so, and no point. */
static Punctuation punctuation_find(const char *text) {
    const Punctuation decimal = {.decimal_commas = true}, parted = {true, true};
    bool plain = false, semicolons = false, commas = false;
    for (size_t at = 0, line = 0; text[at] && line < SNIFFED_LINES; line++) {
        size_t end = at + strcspn(text + at, "\n"), comment = at + strcspn(text + at, ";\n");
        int numbers = line_count_numbers(text, at, decimal, LEAST_MAP_NUMBERS);
        plain |=
            line_count_numbers(text, at, (Punctuation){0}, LEAST_MAP_NUMBERS) == LEAST_MAP_NUMBERS;
        commas |= numbers == LEAST_MAP_NUMBERS && !memchr(text + at, '.', comment - at) &&
                  *text_comma_hint(text + at, comment - at);
        semicolons |= line_count_numbers(text, at, parted, LEAST_MAP_NUMBERS) > numbers + 1;
        at = end + (text[end] != '\0');
    }
    return semicolons && !plain ? parted : (Punctuation){.decimal_commas = commas};
}

size_t grid_read(CellGrid *grid, const Source *source, int max_rows) {
    const char *text = source->text;
    Punctuation punctuation = punctuation_find(text);
    *grid = (CellGrid){source};
    for (size_t at = 0; at < source->length; at += strcspn(text + at, "\n") + 1) {
        GridRow row = {grid->cells.count};
        for (GridCell cell; cell_next(text, &at, punctuation, &cell);) {
            if (grid->cells.count == GRID_MAX_CELLS || grid->rows.count == max_rows)
                return cell.offset;
            if (strspn(text + cell.offset, "-:=+_") >= cell.length) /* a ruled line, or nothing */
                continue;
            ARRAY_PUSH(grid->cells, cell);
            row.count++;
            row.numbers += cell.kind != CELL_WORD;
        }
        if (row.count)
            ARRAY_PUSH(grid->rows, row);
    }
    return 0;
}

void grid_free(CellGrid *grid) {
    ARRAY_FREE(grid->cells);
    ARRAY_FREE(grid->rows);
}
