#include "formats/aifs/algebra.h"

#include <math.h>
#include <string.h>

static const Real SINGULAR = 1e-15L; /* a pivot over the largest entry */

Real *map_scaling(Arena *arena, int n, Real k) {
    Real *map = ARENA_NEW(arena, Real, n * (n + 1));
    for (int i = 0; i < n; i++)
        map_row(map, n, i)[i] = k;
    return map;
}

Real *map_product(Arena *arena, int n, const Real *outer, const Real *inner) {
    Real *product = map_scaling(arena, n, 0);
    for (int i = 0; i < n; i++) {
        Real *row = map_row(product, n, i);
        row[n] = map_entry(outer, n, i, n);
        for (int k = 0; k < n; k++)
            for (int j = 0; j <= n; j++)
                row[j] += map_entry(outer, n, i, k) * map_entry(inner, n, k, j);
    }
    return product;
}

Real *map_sum(Arena *arena, int n, const Real *first, Real sign, const Real *second) {
    Real *sum = map_scaling(arena, n, 0);
    for (int i = 0; i < n * (n + 1); i++)
        sum[i] = first[i] + sign * second[i];
    return sum;
}

static void rows_swap(Real *map, int n, int a, int b) {
    for (int j = 0; j <= n; j++) {
        Real kept = map_row(map, n, a)[j];
        map_row(map, n, a)[j] = map_row(map, n, b)[j];
        map_row(map, n, b)[j] = kept;
    }
}

/* Gauss-Jordan elimination, with partial pivoting, of Ax = y - t. */
Real *map_inverse(Arena *arena, int n, const Real *map) {
    Real left[AIFS_MAX_DIMENSION * (AIFS_MAX_DIMENSION + 1)], largest = 0;
    Real *right = map_scaling(arena, n, 1);
    memcpy(left, map, sizeof *map * (size_t)(n * (n + 1)));
    for (int i = 0; i < n; i++) {
        map_row(right, n, i)[n] = -map_entry(map, n, i, n);
        for (int j = 0; j < n; j++)
            largest = fmaxl(largest, fabsl(map_entry(map, n, i, j)));
    }
    for (int k = 0; k < n; k++) {
        int best = k;
        for (int i = k + 1; i < n; i++)
            best = fabsl(map_entry(left, n, i, k)) > fabsl(map_entry(left, n, best, k)) ? i : best;
        Real pivot = map_entry(left, n, best, k);
        if (!(fabsl(pivot) > SINGULAR * largest))
            return NULL;
        rows_swap(left, n, k, best);
        rows_swap(right, n, k, best);
        for (int j = 0; j <= n; j++) {
            map_row(left, n, k)[j] /= pivot;
            map_row(right, n, k)[j] /= pivot;
        }
        for (int i = 0; i < n; i++) {
            Real factor = i == k ? 0 : map_entry(left, n, i, k);
            for (int j = 0; j <= n; j++) {
                map_row(left, n, i)[j] -= factor * map_entry(left, n, k, j);
                map_row(right, n, i)[j] -= factor * map_entry(right, n, k, j);
            }
        }
    }
    return right;
}
