#include "lsystem/growth/growth_matrix.h"

#include "lsystem/population.h"
#include "model/automata/machine.h"

enum { MOST_KINDS = 100000, MOST_BUILDING = 4000000, MOST_MULTIPLYING = 100000000 };

/* The matrix as a machine, where an arc's probability is the mean number of modules that it makes.
 */
static bool matrix_build(const Lsystem *system, Machine *matrix) {
    unsigned *deciding = arguments_find_deciding(system);
    Population kinds = {system, deciding}, row = kinds;
    population_add_axioms(&kinds);
    for (int k = 0; k < kinds.cohorts.count && k < MOST_KINDS && kinds.effort < MOST_BUILDING;
         k++) {
        Cohort cohort = kinds.cohorts.items[k];
        cohort.count = COUNT_ONE;
        machine_add_node(matrix);
        population_add_successors(&row, &cohort, &system->tables[cohort.table],
                                  (cohort.table + 1) % system->table_count);
        for (int i = 0; i < row.cohorts.count; i++) {
            const Cohort *made = &row.cohorts.items[i];
            ARRAY_PUSH(matrix->arcs, (Arc){k, population_add(&kinds, *made), 0, made->count.value});
        }
        kinds.effort += row.effort;
        population_clear(&row);
    }
    bool whole = matrix->nodes.count == kinds.cohorts.count;
    population_clear(&kinds);
    free(deciding);
    return whole;
}

/* Depth-first search from each unmarked root in turn, which marks what it finds with its own number
 * plus one. Lists the nodes as they are finished. */
static void forest_grow(const Machine *matrix, Direction direction, const int *roots, int *marks,
                        int *finished) {
    int count = matrix->nodes.count, done = 0;
    Adjacency adjacency = adjacency_new(matrix, direction);
    int *path = NEW(int, count), *tried = NEW(int, count);
    for (int r = count - 1; r >= 0; r--) {
        int root = roots ? roots[r] : r, depth = 0;
        if (marks[root])
            continue;
        marks[path[depth++] = root] = root + 1;
        while (depth > 0) {
            int node = path[depth - 1], next = adjacency.first[node] + tried[node]++;
            if (next == adjacency.first[node + 1]) {
                finished[done++] = path[--depth];
                continue;
            }
            const Arc *arc = &matrix->arcs.items[adjacency.arcs[next]];
            int other = direction == FORWARD ? arc->to : arc->from;
            if (!marks[other])
                marks[path[depth++] = other] = root + 1;
        }
    }
    free(path);
    free(tried);
    adjacency_free(&adjacency);
}

/* Kosaraju's method. Returns, for free(), the node that stands for each node's strong component. */
static int *components_mark(const Machine *matrix) {
    int count = matrix->nodes.count;
    int *seen = NEW(int, count), *order = NEW(int, count), *marks = NEW(int, count);
    forest_grow(matrix, FORWARD, NULL, seen, order);
    forest_grow(matrix, BACKWARD, order, marks, seen);
    for (int i = 0; i < count; i++)
        marks[i]--;
    free(seen);
    free(order);
    return marks;
}

typedef struct {
    double x, y;              /* of a node */
    double low, high, length; /* of the component that it stands for */
} Perron;

/* For an irreducible M and a positive x, the radius lies between the least and the greatest of
 * (M x)_i / x_i (Collatz and Wielandt). Iterating x -> M x + r x closes them in, even if M is
 * periodic. The whole matrix's radius is that of its largest component. */
static double radius_find(const Machine *matrix, const int *component, bool *converged) {
    int count = matrix->nodes.count;
    Perron *at = NEW(Perron, count);
    for (int i = 0; i < count; i++)
        at[i].x = 1;
    double low = 0, high = 0;
    *converged = false;
    for (int64_t effort = 0; !*converged && effort < MOST_MULTIPLYING;
         effort += 4 * count + matrix->arcs.count) {
        for (int i = 0; i < count; i++)
            at[i] = (Perron){at[i].x, .low = INFINITY};
        for (int i = 0; i < matrix->arcs.count; i++) {
            const Arc *arc = &matrix->arcs.items[i];
            if (component[arc->from] == component[arc->to])
                at[arc->from].y += arc->probability * at[arc->to].x;
        }
        for (int i = 0; i < count; i++) {
            Perron *own = &at[component[i]];
            own->low = double_min(at[i].y / at[i].x, own->low);
            own->high = double_max(at[i].y / at[i].x, own->high);
            own->length += at[i].x;
        }
        low = high = 0;
        for (int i = 0; i < count; i++) {
            const Perron *own = &at[component[i]];
            low = double_max(own->low, low);
            high = double_max(own->high, high);
            if (own->high > 0)
                at[i].x = (at[i].x + at[i].y / sqrt(own->low * own->high)) / own->length;
        }
        *converged = high - low <= 1e-14 * high;
    }
    free(at);
    *converged = high - low <= 1e-9 * high;
    double radius = (low + high) / 2;
    return radius > 0.5 && fabs(radius - round(radius)) < 1e-12 ? round(radius) : radius;
}

bool growth_matrix_rate(const Lsystem *system, Growth *growth) {
    Machine matrix = {0};
    bool built = !system->contextual && matrix_build(system, &matrix), converged = true;
    double rate = 0;
    if (built && matrix.nodes.count > 0) {
        int *component = components_mark(&matrix);
        rate = radius_find(&matrix, component, &converged);
        free(component);
    }
    machine_free(&matrix);
    Certainty certainty = system->stochastic ? CERTAINTY_EXPECTED : CERTAINTY_EXACT;
    *growth = (Growth){rate == 0   ? GROWTH_TERMINATING
                       : rate <= 1 ? GROWTH_LIMITED
                                   : GROWTH_EXPLOSIVE,
                       rate, converged ? certainty : CERTAINTY_ESTIMATED};
    return built && isfinite(rate);
}
