/* Thollot's matrices of IFS (1997). Each entry is a set of words of maps. Component (i, j) of the
 * attractor is the union over k of entry (i, k) applied to component (k, j). */
#pragma once

#include "base/error.h"
#include "base/memory.h"

#include <stdint.h>

/* The components of a matrix of this size are as many as a graph may have states. */
enum { MATRIX_MAX_SIZE = 128, MATRIX_MAX_TERMS = 1 << 17, MATRIX_MAX_WORD = 32 };

/* One word of one entry. */
typedef struct {
    int row, column, length;
    const int *maps; /* outermost first */
} Term;

typedef struct {
    int size;
    const Term *terms; /* sorted, without repeats */
    int term_count;
} Matrix;

typedef enum {
    MATRIX_UNION,
    MATRIX_INTERSECT,
    MATRIX_COMPOSE,
    MATRIX_TENSOR,
    MATRIX_SHUFFLE,
    MATRIX_BLOCK,
    MATRIX_CONCAT,
    MATRIX_OPERATIONS
} MatrixOperation;

const char *matrix_operation_name(MatrixOperation operation);

/* Sorts the terms, and copies the distinct ones into the arena. */
Matrix matrix_make(int size, Term *terms, int count, Arena *arena);

/* Fails, before building anything, if the sizes do not match or the result would pass a limit. */
bool matrix_combine(Matrix *result, MatrixOperation operation, const Matrix *a, const Matrix *b,
                    Arena *arena, Error *error);

/* Which components are not empty. */
typedef struct {
    uint64_t rows[MATRIX_MAX_SIZE][MATRIX_MAX_SIZE / 64];
} Support;

static inline bool support_has(const Support *support, int row, int column) {
    return support->rows[row][column / 64] >> column % 64 & 1;
}

/* False if the matrix is periodic: the empty entries of its powers then never settle, and it has no
 * attractor. */
bool matrix_support(const Matrix *matrix, Support *support);
