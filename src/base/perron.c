#include "base/perron.h"

#include "base/memory.h"
#include "base/vector.h"

#include <float.h>
#include <limits.h>
#include <stdint.h>

/* The work that spectral_radius_find may do, in visits to edges; a vertex counts as two. */
enum { MAX_SECANT_STEPS = 100, RADIUS_WORK = 60000000 };

typedef struct {
    const IrreducibleBlock *block;
    const double *base, *slope;
    double *log_vector;
    double *log_weights, *previous; /* scratch space, for each edge and each vertex of the block */
    /* Growth is taken for 0 below the absolute tolerance plus the relative tolerance times the
     * largest magnitude in the vector. The search also ends when x is within `bracket_width`. */
    double absolute_tolerance, relative_tolerance, bracket_width;
    int sweeps_per_step;
    int64_t sweeps_left;
} PerronSolver;

void perron_sweep(const IrreducibleBlock *block, const double *log_weights, bool with_exits,
                  double *log_vector) {
    const Digraph *graph = block->graph;
    for (int i = 0; i < block->vertex_count; i++) {
        int vertex = block->vertices[i];
        double top = -1e300, sum = 0; /* the total is exp(top) sum */
        for (int e = graph->first_edge[vertex]; e < graph->end_edge[vertex]; e++) {
            if (!with_exits && block->component_of[graph->heads[e]] != block->component)
                continue;
            double term = log_weights[e] + log_vector[graph->heads[e]];
            if (term > top)
                sum = sum == 0 ? 1 : sum * exp(top - term) + 1;
            else
                sum += exp(term - top);
            top = double_max(top, term);
        }
        log_vector[vertex] = sum == 1 ? top : top + log(sum);
    }
}

/* The logarithm of the factor by which a sweep multiplies the vector in the long run. By the
 * Stein-Rosenberg theorem it has the same sign as the logarithm of the spectral radius. A sweep
 * goes round a long cycle at once, where the power method would need its length squared in steps.
 * Averaging with the previous vector damps the oscillation of a periodic matrix. The least and the
 * greatest growth of an entry enclose the answer (Collatz and Wielandt). */
static double sweep_growth(PerronSolver *solver, double *tolerance) {
    const IrreducibleBlock *block = solver->block;
    double growth = 0, *values = solver->log_vector, *previous = solver->previous;
    for (int sweep = 0; sweep < solver->sweeps_per_step && solver->sweeps_left > 0; sweep++) {
        solver->sweeps_left--;
        for (int i = 0; i < block->vertex_count; i++)
            previous[i] = values[block->vertices[i]];
        perron_sweep(block, solver->log_weights, false, values);
        double low = INFINITY, high = -INFINITY, magnitude = 0;
        for (int i = 0; i < block->vertex_count; i++) {
            low = double_min(values[block->vertices[i]] - previous[i], low);
            high = double_max(values[block->vertices[i]] - previous[i], high);
            magnitude = double_max(fabs(previous[i]), magnitude);
        }
        growth = (low + high) / 2;
        for (int i = 0; i < block->vertex_count; i++) {
            double *value = &values[block->vertices[i]];
            *value = 0.75 * (*value - growth) + 0.25 * previous[i];
        }
        *tolerance = solver->absolute_tolerance + solver->relative_tolerance * magnitude;
        if (high - low < *tolerance + 0.01 * fabs(growth))
            break;
    }
    return growth;
}

static void weights_set(PerronSolver *solver, double x) {
    const IrreducibleBlock *block = solver->block;
    for (int i = 0; i < block->vertex_count; i++) {
        int vertex = block->vertices[i];
        for (int e = block->graph->first_edge[vertex]; e < block->graph->end_edge[vertex]; e++)
            solver->log_weights[e] =
                (solver->base ? solver->base[e] : 0) + x * (solver->slope ? solver->slope[e] : -1);
    }
}

/* Finds the root of the growth by the secant method, starting at x. A step that would leave the
 * bracket found so far is replaced by bisection. */
static double solver_run(PerronSolver *solver, double x) {
    for (int i = 0; i < solver->block->vertex_count; i++)
        solver->log_vector[solver->block->vertices[i]] = 0;
    double low = -INFINITY, high = INFINITY, last_x = 0, last_growth = 0;
    for (int step = 0; step < MAX_SECANT_STEPS; step++) {
        weights_set(solver, x);
        double tolerance = 0, growth = sweep_growth(solver, &tolerance);
        if (fabs(growth) < tolerance || high - low < solver->bracket_width || !solver->sweeps_left)
            break;
        *(growth > 0 ? &low : &high) = x;
        double next = step ? x - growth * (x - last_x) / (growth - last_growth) : NAN;
        if (!(next > low && next < high))
            next = isfinite(high - low) ? (low + high) / 2 : x + copysign(1 + fabs(x), growth);
        last_x = x;
        last_growth = growth;
        x = next;
    }
    return x;
}

double perron_solve(const IrreducibleBlock *block, const double *base, const double *slope,
                    double *log_vector) {
    int edge_count = block->graph->edge_count;
    PerronSolver solver = {.block = block,
                           .base = base,
                           .slope = slope,
                           .log_vector = log_vector,
                           .log_weights = memory_resize(NULL, (size_t)edge_count, sizeof(double)),
                           .previous = NEW(double, block->vertex_count),
                           .absolute_tolerance = 1e-12,
                           .bracket_width = 1e-13,
                           .sweeps_per_step = 200 + 2000000 / edge_count,
                           .sweeps_left = INT64_MAX};
    double x = solver_run(&solver, 0);
    free(solver.log_weights);
    free(solver.previous);
    return x;
}

/* For any positive vector v, the spectral radius of a block M lies between the least and the
 * greatest of (M v)_i / v_i (Collatz and Wielandt). The value returned is their mean. */
static SpectralRadius block_bounds(const IrreducibleBlock *block, const double *weights,
                                   const double *log_vector) {
    const Digraph *graph = block->graph;
    SpectralRadius radius = {.low = INFINITY};
    for (int i = 0; i < block->vertex_count; i++) {
        int vertex = block->vertices[i];
        double ratio = 0;
        for (int e = graph->first_edge[vertex]; e < graph->end_edge[vertex]; e++)
            if (block->component_of[graph->heads[e]] == block->component)
                ratio += weights[e] * exp(log_vector[graph->heads[e]] - log_vector[vertex]);
        radius.low = double_min(ratio, radius.low);
        radius.high = double_max(ratio, radius.high);
        radius.value += ratio / block->vertex_count;
    }
    return radius;
}

/* Solves to the precision of doubles, starting from the mean row sum. The block's entries of the
 * vector must be 0. */
static SpectralRadius block_radius(PerronSolver *solver, const double *weights) {
    const IrreducibleBlock *block = solver->block;
    SpectralRadius sums = block_bounds(block, weights, solver->log_vector);
    if (sums.low == sums.high)
        return (SpectralRadius){sums.low, sums.low, sums.high};
    solver->bracket_width = DBL_EPSILON * (1 + fabs(log(sums.value)));
    solver->absolute_tolerance = 2 * solver->bracket_width;
    double x = solver_run(solver, log(sums.value));
    SpectralRadius radius = block_bounds(block, weights, solver->log_vector);
    radius.low = double_max(radius.low, sums.low);
    radius.high = double_min(radius.high, sums.high);
    radius.value = clamp(solver->sweeps_left ? exp(x) : radius.value, radius.low, radius.high);
    return radius;
}

/* The spectral radius of a reducible matrix is the largest of those of its irreducible blocks. */
SpectralRadius spectral_radius_find(const Digraph *graph, const double *weights) {
    StrongComponents components = strong_components_find(graph, graph->vertex_count);
    double *base = NEW(double, graph->edge_count);
    for (int e = 0; e < graph->edge_count; e++)
        base[e] = log(weights[e]);
    IrreducibleBlock block;
    PerronSolver solver = {.block = &block,
                           .base = base,
                           .log_vector = NEW(double, graph->vertex_count),
                           .log_weights = NEW(double, graph->edge_count),
                           .previous = NEW(double, graph->vertex_count),
                           .relative_tolerance = 4 * DBL_EPSILON,
                           .sweeps_per_step = INT_MAX};
    SpectralRadius largest = {0};
    for (int c = 0; c < components.count; c++) {
        block = (IrreducibleBlock){graph, components.of_vertex, c,
                                   components.vertices + components.first[c],
                                   components.first[c + 1] - components.first[c]};
        solver.sweeps_left = 1 + RADIUS_WORK / (2 * graph->vertex_count + graph->edge_count);
        SpectralRadius radius = block_radius(&solver, weights);
        largest.value = double_max(radius.value, largest.value);
        largest.low = double_max(radius.low, largest.low);
        largest.high = double_max(radius.high, largest.high);
    }
    free(base);
    free(solver.log_vector);
    free(solver.log_weights);
    free(solver.previous);
    strong_components_free(&components);
    return largest;
}
