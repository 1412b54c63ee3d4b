#include "lsystem/growth/growth_function.h"

#include "lsystem/growth/growth.h"

#include <string.h>

enum { MAX_EFFORT = 100000000, COUNTED_STEPS = 64, COUNTED_WORK = 200000 };

static mpq_t *fractions_new(int count) {
    mpq_t *fractions = NEW(mpq_t, count + 1);
    for (int i = 0; i < count; i++)
        mpq_init(fractions[i]);
    return fractions;
}

static void fractions_free(mpq_t *fractions, int count) {
    for (int i = 0; i < count; i++)
        mpq_clear(fractions[i]);
    free(fractions);
}

typedef struct {
    mpq_t product;
    int64_t effort;
} MeteredArithmetic;

/* Adds a b to the sum, unless the limit on effort has been passed. Reducing a fraction costs about
 * the product of the sizes of its numerator and denominator. */
static void multiply_add(MeteredArithmetic *arithmetic, mpq_t sum, const mpq_t a, const mpq_t b) {
    if (arithmetic->effort > MAX_EFFORT)
        return;
    mpq_mul(arithmetic->product, a, b);
    mpq_add(sum, sum, arithmetic->product);
    size_t numerator = mpz_size(mpq_numref(arithmetic->product)) + mpz_size(mpq_numref(sum)),
           denominator = mpz_size(mpq_denref(arithmetic->product)) + mpz_size(mpq_denref(sum));
    arithmetic->effort += (int64_t)(20 + 16 * denominator + numerator * denominator / 2);
}

/* With the growth matrix G and the initial vector p, f(n) = p G^n 1. The column G^n 1 holds each
 * kind's own growth function. */
typedef struct {
    const Scheme *scheme;
    mpq_t *column, *spare;
    MeteredArithmetic arithmetic;
    int step; /* the next */
} GrowthSeries;

static void series_open(GrowthSeries *series, const Scheme *scheme) {
    int count = scheme->rows.count;
    *series = (GrowthSeries){scheme, fractions_new(count), fractions_new(count)};
    mpq_init(series->arithmetic.product);
    for (int k = 0; k < count; k++)
        mpq_set_ui(series->column[k], 1, 1);
}

static void series_close(GrowthSeries *series) {
    fractions_free(series->column, series->scheme->rows.count);
    fractions_free(series->spare, series->scheme->rows.count);
    mpq_clear(series->arithmetic.product);
}

static void row_multiply(GrowthSeries *series, const SchemeRow *row, mpq_t sum) {
    mpq_set_ui(sum, 0, 1);
    for (int i = 0; i < row->entries.count; i++)
        multiply_add(&series->arithmetic, sum, row->entries.items[i].mean,
                     series->column[row->entries.items[i].kind]);
}

/* Gives f(0), f(1), ... in turn, and leaves that step's column. Fails once the effort is spent. */
static bool series_next(GrowthSeries *series, mpq_t length) {
    if (series->step++ > 0) {
        mpq_t *next = series->spare;
        for (int k = 0; k < series->scheme->rows.count; k++)
            row_multiply(series, &series->scheme->rows.items[k], next[k]);
        series->spare = series->column;
        series->column = next;
    }
    row_multiply(series, &series->scheme->axiom, length);
    return series->arithmetic.effort <= MAX_EFFORT;
}

/* Splits each class by its members' values in the column. */
static void classes_split(int *representatives, mpq_t *column, int count) {
    int old[SCHEME_MAX_KINDS];
    memcpy(old, representatives, (size_t)count * sizeof *old);
    for (int k = 0; k < count; k++) {
        int leader = old[k];
        while (leader < k && !(representatives[leader] == leader && old[leader] == old[k] &&
                               mpq_equal(column[leader], column[k])))
            leader++;
        representatives[k] = leader;
    }
}

/* The Berlekamp-Massey algorithm. The connection polynomial c, with c[0] = 1, makes the sum of c[i]
 * f(n - i) vanish on the terms so far. A discrepancy d is cancelled by adding the polynomial from
 * before the last change of order, shifted and scaled to have the discrepancy -d. 2 t terms
 * determine a recurrence of order up to t. */
static void recurrence_find(GrowthFunction *function, mpq_t *terms, int count) {
    mpq_t *current = fractions_new(count + 1), *before = fractions_new(count + 1),
          *copy = fractions_new(count + 1), discrepancy, old_discrepancy, factor;
    MeteredArithmetic arithmetic = {0};
    mpq_inits(arithmetic.product, discrepancy, old_discrepancy, factor, NULL);
    mpq_set_ui(current[0], 1, 1);
    mpq_set_ui(before[0], 1, 1);
    mpq_set_ui(old_discrepancy, 1, 1);
    int order = 0, old_order = 0;
    for (int n = 0, shift = 1; n < count && arithmetic.effort <= MAX_EFFORT; n++, shift++) {
        mpq_set_ui(discrepancy, 0, 1);
        for (int i = 0; i <= order; i++)
            multiply_add(&arithmetic, discrepancy, current[i], terms[n - i]);
        if (mpq_sgn(discrepancy) == 0)
            continue;
        for (int i = 0; i <= order; i++)
            mpq_set(copy[i], current[i]);
        mpq_div(factor, discrepancy, old_discrepancy);
        mpq_neg(factor, factor);
        for (int i = 0; i <= old_order; i++)
            multiply_add(&arithmetic, current[i + shift], factor, before[i]);
        if (2 * order > n)
            continue;
        for (int i = 0; i <= order; i++)
            mpq_swap(before[i], copy[i]);
        mpq_set(old_discrepancy, discrepancy);
        old_order = order;
        order = n + 1 - order;
        shift = 0;
    }
    if (arithmetic.effort <= MAX_EFFORT) {
        function->order = order;
        function->coefficients = NEW(double, order + 1);
        for (int i = 0; i < order; i++)
            function->coefficients[i] = 0 - fraction_value(current[i + 1]);
    }
    mpq_clears(arithmetic.product, discrepancy, old_discrepancy, factor, NULL);
    fractions_free(current, count + 1);
    fractions_free(before, count + 1);
    fractions_free(copy, count + 1);
}

/* By Cayley and Hamilton, the difference of two kinds' functions obeys a recurrence of order t, the
 * number of kinds; so it is zero for ever if its first t terms are. */
void growth_function_find(GrowthFunction *function, const Scheme *scheme) {
    int kinds = scheme->rows.count, wanted = int_max(2 * kinds, GROWTH_FIRST_STEPS), known = 0;
    *function = (GrowthFunction){.representatives = NEW(int, kinds + 1)};
    mpq_t *terms = fractions_new(wanted);
    GrowthSeries series;
    series_open(&series, scheme);
    for (; known < wanted && series_next(&series, terms[known]); known++) {
        if (known < GROWTH_FIRST_STEPS)
            function->lengths[function->length_count++] = fraction_value(terms[known]);
        if (known < kinds)
            classes_split(function->representatives, series.column, kinds);
    }
    series_close(&series);
    if (known == wanted)
        recurrence_find(function, terms, 2 * kinds);
    if (known < kinds) {
        free(function->representatives);
        function->representatives = NULL;
    }
    fractions_free(terms, wanted);
}

/* Counts the word at one step from the start. Fails if the count is only an estimate, or once
 * `work` has grown too large. */
static bool length_count(const Lsystem *system, int step, double *work, Count *length) {
    if (*work > COUNTED_WORK ||
        (system->contextual && (system->stochastic || system->axiom_count > 1)))
        return false;
    WordCounts counts;
    word_counts_find(&counts, system, (DeriveRequest){step});
    *length = counts.length;
    *work = counts.work;
    bool known = counts.certainty != CERTAINTY_ESTIMATED;
    word_counts_free(&counts);
    return known;
}

void growth_function_count(GrowthFunction *function, const Lsystem *system) {
    *function = (GrowthFunction){0};
    Count length;
    double work = 0;
    while (function->length_count < GROWTH_FIRST_STEPS &&
           length_count(system, function->length_count, &work, &length))
        function->lengths[function->length_count++] = length.value;
}

void growth_function_free(GrowthFunction *function) {
    free(function->coefficients);
    free(function->representatives);
    *function = (GrowthFunction){0};
}

/* The difference of the two functions is that of one system with t1 + t2 kinds and a signed initial
 * vector, so it is zero for ever if that many terms are. */
static void schemes_compare(GrowthComparison *comparison, const Scheme schemes[2]) {
    GrowthSeries series[2];
    mpq_t *lengths = fractions_new(2);
    for (int i = 0; i < 2; i++)
        series_open(&series[i], &schemes[i]);
    comparison->verdict = GROWTHS_EQUAL;
    for (; comparison->steps < schemes[0].rows.count + schemes[1].rows.count; comparison->steps++) {
        if (!series_next(&series[0], lengths[0]) || !series_next(&series[1], lengths[1])) {
            comparison->verdict = GROWTHS_UNDECIDED;
            error_format(&comparison->reason,
                         "the lengths are past the limit of work for exact fractions");
            break;
        }
        if (!mpq_equal(lengths[0], lengths[1])) {
            comparison->verdict = GROWTHS_DIFFERENT;
            break;
        }
    }
    for (int i = 0; i < 2; i++) {
        comparison->lengths[i] = fraction_value(lengths[i]);
        series_close(&series[i]);
    }
    fractions_free(lengths, 2);
}

/* Counting can show a difference, or that both words die out, but no other equality. */
static void counts_compare(GrowthComparison *comparison, const Lsystem *first,
                           const Lsystem *second) {
    double work[2] = {0};
    Count a, b;
    comparison->verdict = GROWTHS_UNDECIDED;
    for (; comparison->verdict == GROWTHS_UNDECIDED && comparison->steps < COUNTED_STEPS &&
           length_count(first, comparison->steps, &work[0], &a) &&
           length_count(second, comparison->steps, &work[1], &b);
         comparison->steps++) {
        comparison->lengths[0] = a.value;
        comparison->lengths[1] = b.value;
        if (a.is_whole && b.is_whole ? a.whole != b.whole
                                     : fabs(a.value - b.value) > 1e-9 * (a.value + b.value)) {
            comparison->verdict = GROWTHS_DIFFERENT;
            return;
        }
        if (a.value == 0)
            comparison->verdict = GROWTHS_EQUAL;
    }
}

void growth_compare(GrowthComparison *comparison, const Lsystem *first, const Lsystem *second) {
    *comparison = (GrowthComparison){0};
    Scheme schemes[2] = {0};
    if (scheme_build(&schemes[0], first, &comparison->reason) &&
        scheme_build(&schemes[1], second, &comparison->reason))
        schemes_compare(comparison, schemes);
    else
        counts_compare(comparison, first, second);
    scheme_free(&schemes[0]);
    scheme_free(&schemes[1]);
}
