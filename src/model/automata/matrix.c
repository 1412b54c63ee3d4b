#include "model/automata/matrix.h"

#include "base/vector.h"

#include <string.h>

typedef ARRAY(Term) TermList;

const char *matrix_operation_name(MatrixOperation operation) {
    static const char *const names[] = {"union",   "intersect", "compose", "tensor",
                                        "shuffle", "block",     "concat"};
    return names[operation];
}

static int term_compare(const void *first, const void *second) {
    const Term *a = first, *b = second;
    int order = a->row != b->row         ? a->row - b->row
                : a->column != b->column ? a->column - b->column
                                         : a->length - b->length;
    for (int i = 0; i < a->length && !order; i++)
        order = a->maps[i] - b->maps[i];
    return order;
}

Matrix matrix_make(int size, Term *terms, int count, Arena *arena) {
    if (count)
        qsort(terms, (size_t)count, sizeof *terms, term_compare);
    int kept = 0;
    for (int i = 0; i < count; i++)
        if (!kept || term_compare(&terms[kept - 1], &terms[i]))
            terms[kept++] = terms[i];
    return (Matrix){size, arena_copy(arena, terms, (size_t)kept, sizeof *terms), kept};
}

/* Adds a matrix's terms, with entry (i, j) at (row + i stride, column + j stride). */
static void terms_place(TermList *terms, const Matrix *matrix, int row, int column, int stride) {
    for (int i = 0; i < matrix->term_count; i++) {
        Term term = matrix->terms[i];
        term.row = row + term.row * stride;
        term.column = column + term.column * stride;
        ARRAY_PUSH(*terms, term);
    }
}

/* Where each row's terms begin, and where the last ends. */
static void rows_index(const Matrix *matrix, int first[MATRIX_MAX_SIZE + 1]) {
    for (int row = 0, at = 0; row <= matrix->size; row++) {
        while (at < matrix->term_count && matrix->terms[at].row < row)
            at++;
        first[row] = at;
    }
}

/* The matrix product, in which `a` is the outer factor. */
static void terms_compose(TermList *terms, const Matrix *a, const Matrix *b, Arena *arena) {
    int first[MATRIX_MAX_SIZE + 1] = {0};
    rows_index(b, first);
    for (const Term *outer = a->terms; outer < a->terms + a->term_count; outer++) {
        for (const Term *inner = b->terms + first[outer->column];
             inner < b->terms + first[outer->column + 1]; inner++) {
            int *maps = ARENA_NEW(arena, int, outer->length + inner->length);
            for (int i = 0; i < outer->length + inner->length; i++)
                maps[i] = i < outer->length ? outer->maps[i] : inner->maps[i - outer->length];
            ARRAY_PUSH(*terms,
                       (Term){outer->row, inner->column, outer->length + inner->length, maps});
        }
    }
}

/* In a product, row (i, k) is row i m + k, where m is the size of `b`. */
static void terms_combine(TermList *terms, MatrixOperation operation, const Matrix *a,
                          const Matrix *b, Arena *arena) {
    int n = a->size, m = b->size;
    switch (operation) {
    case MATRIX_INTERSECT:
        for (int i = 0; i < a->term_count; i++)
            if (bsearch(&a->terms[i], b->terms, (size_t)b->term_count, sizeof(Term), term_compare))
                ARRAY_PUSH(*terms, a->terms[i]);
        break;
    case MATRIX_COMPOSE:
        terms_compose(terms, b, a, arena);
        break;
    case MATRIX_TENSOR:  /* entry ((i, k), (j, l)) is a(i, j) with b(k, l) */
    case MATRIX_SHUFFLE: /* the same, but a's only where k = l, and b's only where i = j */
        for (int at = 0; at < m * m && a->term_count; at++)
            if (operation == MATRIX_TENSOR || at / m == at % m)
                terms_place(terms, a, at / m, at % m, m);
        for (int at = 0; at < n * n && b->term_count; at++)
            if (operation == MATRIX_TENSOR || at / n == at % n)
                terms_place(terms, b, at / n * m, at % n * m, 1);
        break;
    default:
        terms_place(terms, a, 0, 0, 1);
        terms_place(terms, b, operation == MATRIX_UNION ? 0 : n, operation == MATRIX_UNION ? 0 : n,
                    1);
        for (int at = 0; at < n * m && operation == MATRIX_CONCAT; at++)
            ARRAY_PUSH(*terms, (Term){n + at % m, at / m});
    }
}

static int longest_word(const Matrix *matrix) {
    int longest = 0;
    for (int i = 0; i < matrix->term_count; i++)
        longest = int_max(matrix->terms[i].length, longest);
    return longest;
}

static double terms_predict(MatrixOperation operation, const Matrix *a, const Matrix *b) {
    double n = a->size, m = b->size, count = 0;
    if (operation == MATRIX_TENSOR)
        return a->term_count * m * m + b->term_count * n * n;
    if (operation == MATRIX_SHUFFLE)
        return a->term_count * m + b->term_count * n;
    if (operation != MATRIX_COMPOSE)
        return a->term_count + b->term_count + (operation == MATRIX_CONCAT ? n * m : 0);
    int first[MATRIX_MAX_SIZE + 1] = {0};
    rows_index(a, first);
    for (int i = 0; i < b->term_count; i++)
        count += first[b->terms[i].column + 1] - first[b->terms[i].column];
    return count;
}

bool matrix_combine(Matrix *result, MatrixOperation operation, const Matrix *a, const Matrix *b,
                    Arena *arena, Error *error) {
    const char *name = matrix_operation_name(operation);
    if (operation <= MATRIX_COMPOSE && a->size != b->size)
        return error_set(
            error, "size mismatch: %s needs matrices of one size, and these are %dx%d and %dx%d",
            name, a->size, a->size, b->size, b->size);
    int size = operation <= MATRIX_COMPOSE   ? a->size
               : operation <= MATRIX_SHUFFLE ? a->size * b->size
                                             : a->size + b->size;
    if (size > MATRIX_MAX_SIZE)
        return error_set(
            error, "this %s would be %dx%d, past the limit of %d states (%dx%d components)", name,
            size, size, MATRIX_MAX_SIZE * MATRIX_MAX_SIZE, MATRIX_MAX_SIZE, MATRIX_MAX_SIZE);
    if (terms_predict(operation, a, b) > MATRIX_MAX_TERMS)
        return error_set(error,
                         "this %s would have %.0f words in its entries, past the limit of %d", name,
                         terms_predict(operation, a, b), MATRIX_MAX_TERMS);
    if (operation == MATRIX_COMPOSE && longest_word(a) + longest_word(b) > MATRIX_MAX_WORD)
        return error_set(error, "this %s would make words past the limit of %d maps", name,
                         MATRIX_MAX_WORD);
    TermList terms = {0};
    terms_combine(&terms, operation, a, b, arena);
    *result = matrix_make(size, terms.items, terms.count, arena);
    ARRAY_FREE(terms);
    return true;
}

static Support support_multiply(const Support *a, const Support *b, int size) {
    Support product = {{{0}}};
    for (int i = 0; i < size; i++)
        for (int k = 0; k < size; k++)
            for (int word = 0; word < MATRIX_MAX_SIZE / 64 && support_has(a, i, k); word++)
                product.rows[i][word] |= b->rows[k][word];
    return product;
}

/* The powers of a Boolean matrix settle, or begin to repeat, by the power (n - 1)^2 + 1. */
bool matrix_support(const Matrix *matrix, Support *support) {
    Support once = {{{0}}};
    for (const Term *term = matrix->terms; term < matrix->terms + matrix->term_count; term++)
        once.rows[term->row][term->column / 64] |= UINT64_C(1) << term->column % 64;
    *support = once;
    for (int power = 1; power < matrix->size * matrix->size; power *= 2)
        *support = support_multiply(support, support, matrix->size);
    Support next = support_multiply(support, &once, matrix->size);
    return memcmp(&next, support, sizeof next) == 0;
}
