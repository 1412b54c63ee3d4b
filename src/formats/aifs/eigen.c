#include "formats/aifs/eigen.h"

#include <math.h>

enum { MAX_ITERATIONS = 200, UNSTICK_PERIOD = 10 };

static const Real SETTLED = 1e-19L, EQUAL = 1e-8L,
                  NEGLIGIBLE = 1e-14L; /* relative to the largest entry or value */

typedef struct {
    ComplexReal at[AIFS_MAX_DIMENSION][AIFS_MAX_DIMENSION];
    int size;
    Real largest;
} ComplexMatrix;

/* The transpose, less `shift` times the identity. */
static void matrix_load(ComplexMatrix *matrix, const Real *map, int n, ComplexReal shift) {
    *matrix = (ComplexMatrix){.size = n};
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            matrix->at[i][j] = map_entry(map, n, j, i) - (i == j ? shift : 0);
            matrix->largest = fmaxl(matrix->largest, fabsl(map_entry(map, n, j, i)));
        }
    }
}

/* A Givens rotation of rows `a` and `b` that clears the entry of `b` in some column. */
typedef struct {
    int a, b;
    ComplexReal c, s;
} GivensRotation;

static GivensRotation rows_rotate(ComplexMatrix *matrix, int a, int b, int column) {
    Real length = hypotl(cabsl(matrix->at[a][column]), cabsl(matrix->at[b][column]));
    if (!(length > 0))
        return (GivensRotation){a, b, 1, 0};
    GivensRotation turn = {a, b, matrix->at[a][column] / length, matrix->at[b][column] / length};
    for (int j = 0; j < matrix->size; j++) {
        ComplexReal upper = matrix->at[a][j], lower = matrix->at[b][j];
        matrix->at[a][j] = conjl(turn.c) * upper + conjl(turn.s) * lower;
        matrix->at[b][j] = turn.c * lower - turn.s * upper;
    }
    return turn;
}

/* Completes the similarity. */
static void columns_rotate(ComplexMatrix *matrix, GivensRotation turn) {
    for (int i = 0; i < matrix->size; i++) {
        ComplexReal left = matrix->at[i][turn.a], right = matrix->at[i][turn.b];
        matrix->at[i][turn.a] = left * turn.c + right * turn.s;
        matrix->at[i][turn.b] = right * conjl(turn.c) - left * conjl(turn.s);
    }
}

/* One step of the QR algorithm on a Hessenberg matrix, with Wilkinson's shift. A permutation would
 * stay as it is, so now and then the shift is another. */
static void qr_step(ComplexMatrix *matrix, int iteration) {
    int last = matrix->size - 1;
    ComplexReal corner = matrix->at[last][last],
                half = (matrix->at[last - 1][last - 1] - corner) / 2;
    ComplexReal root =
        csqrtl(half * half + matrix->at[last - 1][last] * matrix->at[last][last - 1]);
    ComplexReal shift = corner + half + (cabsl(half + root) < cabsl(half - root) ? root : -root);
    if (iteration % UNSTICK_PERIOD == UNSTICK_PERIOD - 1)
        shift += cabsl(matrix->at[last][last - 1]) * cexpl(I * (Real)iteration);
    GivensRotation turns[AIFS_MAX_DIMENSION];
    for (int i = 0; i <= last; i++)
        matrix->at[i][i] -= shift;
    for (int i = 0; i < last; i++)
        turns[i] = rows_rotate(matrix, i, i + 1, i);
    for (int i = 0; i < last; i++)
        columns_rotate(matrix, turns[i]);
    for (int i = 0; i <= last; i++)
        matrix->at[i][i] += shift;
}

static bool value_precedes(ComplexReal a, ComplexReal b) {
    Real gap = cabsl(a) - cabsl(b);
    return fabsl(gap) > EQUAL * cabsl(a) ? gap > 0 : creall(a) > creall(b);
}

int eigenvalues_find(const Real *map, int n, ComplexReal values[AIFS_MAX_DIMENSION]) {
    ComplexMatrix matrix;
    matrix_load(&matrix, map, n, 0);
    for (int column = 0; column < n; column++)
        for (int row = column + 2; row < n; row++)
            columns_rotate(&matrix, rows_rotate(&matrix, column + 1, row, column));
    int count = 0;
    for (int last = n - 1; last >= 0; matrix.size = last--) {
        for (int i = 0; last > 0 && !(cabsl(matrix.at[last][last - 1]) <= SETTLED * matrix.largest);
             i++) {
            if (i == MAX_ITERATIONS)
                return 0;
            qr_step(&matrix, i);
        }
        ComplexReal value = matrix.at[last][last];
        value = fabsl(cimagl(value)) <= EQUAL * matrix.largest ? creall(value) : value;
        if (cimagl(value) < 0)
            continue;
        int place = count++;
        for (; place > 0 && value_precedes(value, values[place - 1]); place--)
            values[place] = values[place - 1];
        values[place] = value;
    }
    return count;
}

/* Gauss-Jordan elimination with full pivoting, up to the rank. `pivot_rows` gets each column's row,
 * or -1 for a free one. At least one is left free. */
static void matrix_reduce(ComplexMatrix *matrix, int *pivot_rows) {
    int n = matrix->size;
    bool used[AIFS_MAX_DIMENSION] = {false};
    for (int j = 0; j < n; j++)
        pivot_rows[j] = -1;
    for (int rank = 0; rank < n - 1; rank++) {
        int row = -1, column = -1;
        Real best = EQUAL * matrix->largest;
        for (int i = 0; i < n * n; i++) {
            if (!used[i / n] && pivot_rows[i % n] < 0 && cabsl(matrix->at[i / n][i % n]) > best) {
                best = cabsl(matrix->at[i / n][i % n]);
                row = i / n;
                column = i % n;
            }
        }
        if (row < 0)
            return;
        used[row] = true;
        pivot_rows[column] = row;
        for (int i = 0; i < n; i++) {
            ComplexReal factor = i == row ? 0 : matrix->at[i][column] / matrix->at[row][column];
            for (int j = 0; j < n; j++)
                matrix->at[i][j] -= factor * matrix->at[row][j];
        }
    }
}

/* Or several of them down the diagonal. */
static bool map_is_companion(const Real *map, int n) {
    for (int j = 0; j + 1 < n; j++) {
        Real below = map_entry(map, n, j + 1, j);
        for (int i = 0; i < n; i++)
            if (map_entry(map, n, i, j) != (i == j + 1 && below != 0) && (below != 0 || i > j))
                return false;
    }
    return true;
}

bool left_eigenvector_find(const Real *map, int n, const ComplexReal *values, int index,
                           ComplexReal vector[AIFS_MAX_DIMENSION]) {
    ComplexMatrix matrix;
    int pivot_rows[AIFS_MAX_DIMENSION] = {0}, repeats = 0, chosen = 0;
    matrix_load(&matrix, map, n, values[index]);
    matrix_reduce(&matrix, pivot_rows);
    for (int i = 0; i < index; i++)
        repeats += cabsl(values[i] - values[index]) <= EQUAL * matrix.largest;
    while (chosen < n && (pivot_rows[chosen] >= 0 || repeats-- > 0))
        chosen++;
    if (chosen == n)
        return false;
    bool companion = map_is_companion(map, n);
    ComplexReal unit = 0;
    for (int j = 0; j < n; j++) {
        int row = pivot_rows[j];
        vector[j] = row < 0 ? j == chosen : -matrix.at[row][chosen] / matrix.at[row][j];
        unit = cabsl(vector[j]) > NEGLIGIBLE && (unit == 0 || !companion) ? vector[j] : unit;
    }
    for (int j = 0; j < n; j++)
        vector[j] /= unit;
    return true;
}
