#include "formats/aifs/subspace.h"

#include "formats/aifs/eigen.h"

static const Real INVARIANT = 1e-6L, ROUNDING = 1e-16L; /* relative to the numbers at hand */

static bool dimension_check(const AifsMachine *machine, size_t offset, int space) {
    return space <= 3 || source_error(machine->source, offset, machine->error,
                                      "this set has %d dimensions, and Frond draws at most 3: it "
                                      "takes no section of a set of four dimensions or more",
                                      space);
}

/* A real eigenvalue gives L a row, and a complex one two. */
static bool rows_find(Subspace *subspace, AifsMachine *machine, size_t offset, AifsValue list) {
    const Real *map;
    ComplexReal values[AIFS_MAX_DIMENSION], vector[AIFS_MAX_DIMENSION];
    int n = machine->n;
    if (list.kind != VALUE_LIST || list.count < 2 || list.count > n + 1)
        return source_error(
            machine->source, offset, machine->error,
            "$subspace takes a matrix and the numbers of some of its eigenvalues, as in [s,0]");
    if (!value_to_map(machine, offset, list.items[0], "$subspace needs", &map))
        return false;
    int count = eigenvalues_find(map, n, values);
    for (int i = 1; i < list.count; i++) {
        Real number;
        if (!value_to_number(machine, offset, list.items[i], &number))
            return false;
        int index = count && fabsl(number) < 1e9 ? ((int)number % count + count) % count : -1;
        if (index < 0 || !left_eigenvector_find(map, n, values, index, vector))
            return source_error(machine->source, offset, machine->error,
                                "this matrix has no eigenvector for its eigenvalue %Lg", number);
        for (int part = 0; part <= (cimagl(values[index]) != 0); part++, subspace->space++)
            for (int j = 0; j < n && subspace->space < 3; j++)
                subspace->left[subspace->space][j] = part ? cimagl(vector[j]) : creall(vector[j]);
    }
    return dimension_check(machine, offset, subspace->space);
}

/* R is the pseudo-inverse. */
static bool right_inverse_find(Subspace *subspace, AifsMachine *machine, size_t offset) {
    int n = subspace->n, space = subspace->space;
    Real *gram = map_scaling(&machine->arena, space, 0);
    for (int i = 0; i < space * space; i++)
        for (int j = 0; j < n; j++)
            map_row(gram, space, i / space)[i % space] +=
                subspace->left[i / space][j] * subspace->left[i % space][j];
    const Real *inverse = map_inverse(&machine->arena, space, gram);
    for (int i = 0; inverse && i < space * space; i++)
        for (int j = 0; j < n; j++)
            subspace->right[i / space][j] +=
                subspace->left[i % space][j] * map_entry(inverse, space, i % space, i / space);
    return inverse || source_error(machine->source, offset, machine->error,
                                   "$subspace names an eigenvalue twice");
}

bool subspace_find(Subspace *subspace, AifsScope *scope) {
    AifsMachine *machine = scope->machine;
    AifsBinding *binding = scope_find(scope, "$subspace");
    *subspace = (Subspace){machine->n};
    if (!binding) {
        subspace->space = machine->n;
        for (int i = 0; i < 3; i++)
            subspace->left[i][i] = subspace->right[i][i] = 1;
        return dimension_check(machine, scope_find(scope, "$dim")->definition->offset, machine->n);
    }
    AifsValue list;
    size_t offset = binding->definition->offset;
    return scope_evaluate(scope, binding, &list) && rows_find(subspace, machine, offset, list) &&
           right_inverse_find(subspace, machine, offset);
}

bool subspace_project(const Subspace *subspace, const Real *map, Affine *projected) {
    int n = subspace->n, space = subspace->space;
    Real size = 0, residual = 0;
    *projected = (Affine){0};
    for (int i = 0; i < space; i++) {
        Real image[AIFS_MAX_DIMENSION + 1] = {0}, shift_size = 0,
                                        row[3] = {0}; /* of LA and Lt, and of LAR */
        for (int k = 0; k < n; k++) {
            for (int j = 0; j <= n; j++)
                image[j] += subspace->left[i][k] * map_entry(map, n, k, j);
            shift_size += fabsl(subspace->left[i][k] * map_entry(map, n, k, n));
        }
        for (int j = 0; j < n * space; j++)
            row[j / n] += image[j % n] * subspace->right[j / n][j % n];
        for (int j = 0; j < n; j++) {
            size += fabsl(image[j]);
            residual += fabsl(image[j] - row[0] * subspace->left[0][j] -
                              row[1] * subspace->left[1][j] - row[2] * subspace->left[2][j]);
        }
        for (int j = 0; j < space; j++)
            if (fabsl(row[j]) > ROUNDING * (fabsl(row[0]) + fabsl(row[1]) + fabsl(row[2])))
                projected->row[i].at[j] = (double)row[j];
        projected->shift.at[i] = fabsl(image[n]) > ROUNDING * shift_size ? (double)image[n] : 0;
    }
    if (space == 1)
        projected->row[1].y = fabs(projected->row[0].x);
    return !(residual > INVARIANT * size);
}
