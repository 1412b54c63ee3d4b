#include "lsystem/growth/growth_matrix.h"

#include "base/perron.h"
#include "lsystem/population.h"

enum { MAX_KINDS = 100000, MAX_EFFORT = 4000000 };

/* In compressed sparse rows. Entry (i, j) is the mean number of modules of kind j that one module
 * of kind i is rewritten to. */
typedef struct {
    ARRAY(int) row_starts; /* one for each row, and then the end of the last */
    ARRAY(int) columns;
    ARRAY(double) entries;
} GrowthMatrix;

/* Fails if the axiom leads to too many kinds. */
static bool matrix_build(const Lsystem *system, GrowthMatrix *matrix) {
    unsigned *deciding = arguments_find_deciding(system);
    Population found = {system, deciding}, row = found;
    population_add_axioms(&found);
    ARRAY_PUSH(matrix->row_starts, 0);
    int k = 0;
    for (; k < found.kinds.count && k < MAX_KINDS && found.effort < MAX_EFFORT; k++) {
        KindCount kind = found.kinds.items[k];
        kind.count = COUNT_ONE;
        population_add_successors(&row, &kind, &system->tables[kind.table],
                                  (kind.table + 1) % system->table_count);
        for (int i = 0; i < row.kinds.count; i++) {
            ARRAY_PUSH(matrix->columns, population_add(&found, row.kinds.items[i]));
            ARRAY_PUSH(matrix->entries, row.kinds.items[i].count.value);
        }
        ARRAY_PUSH(matrix->row_starts, matrix->columns.count);
        found.effort += row.effort;
        population_clear(&row);
    }
    bool complete = k == found.kinds.count;
    population_clear(&found);
    free(deciding);
    return complete;
}

static SpectralRadius matrix_radius(const GrowthMatrix *matrix) {
    const int *starts = matrix->row_starts.items;
    Digraph graph = {matrix->row_starts.count - 1, matrix->columns.count, starts, starts + 1,
                     matrix->columns.items};
    return spectral_radius_find(&graph, matrix->entries.items);
}

bool growth_matrix_rate(const Lsystem *system, Growth *growth) {
    GrowthMatrix matrix = {0};
    bool built = !system->contextual && matrix_build(system, &matrix);
    SpectralRadius radius = built ? matrix_radius(&matrix) : (SpectralRadius){0};
    ARRAY_FREE(matrix.row_starts);
    ARRAY_FREE(matrix.columns);
    ARRAY_FREE(matrix.entries);

    /* Rounding must not turn a rate of exactly 1 into explosive growth. */
    double rate = radius.value;
    if (rate > 0.5 && fabs(rate - round(rate)) < double_max(1e-12, 1e-14 * rate))
        rate = round(rate);
    bool converged = radius.high - radius.low <= 1e-9 * radius.low;
    Certainty certainty = system->stochastic ? CERTAINTY_EXPECTED : CERTAINTY_EXACT;
    *growth = (Growth){rate == 0   ? GROWTH_TERMINATING
                       : rate <= 1 ? GROWTH_LIMITED
                                   : GROWTH_EXPLOSIVE,
                       rate, converged ? certainty : CERTAINTY_ESTIMATED};
    return built && isfinite(rate);
}
