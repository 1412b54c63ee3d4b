/* A number as a table may hold it: 0.25, 1/4, ¼, 25%, √3/4 or (1-sqrt(5))/2. */
#pragma once

#include "base/source.h"

typedef enum {
    CELL_WORD,
    CELL_NUMBER,
    CELL_TAILED, /* a number, and then something else */
} CellKind;

/* Reads `length` bytes. The value need not be finite. A sum must stand in parentheses, since
 * columns of fixed width may run together at a minus sign. */
CellKind cell_evaluate(const char *text, size_t length, bool decimal_comma, double *value);

/* Reads a number with an optional sign, and returns its length: 0 for none. */
size_t signed_number_scan(const char *text, double *number);

/* Says that the cell at `offset` is read as only its first number. */
void cell_warn_of_tail(const Source *source, size_t offset, size_t length, double value);
