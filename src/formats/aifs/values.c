#include "formats/aifs/values.h"

#include <math.h>

enum { MAX_TERMS = 1 << 16, MAX_MEBIBYTES = 256 };

static const double MAX_WORK = 5e8, MAX_EXPONENT = 1e9, STEP_WORK = 40;

#define machine_error(machine, offset, ...)                                                        \
    source_error((machine)->source, offset, (machine)->error, __VA_ARGS__)

bool machine_spend(AifsMachine *machine, size_t offset, double bytes, double work) {
    machine->bytes += bytes;
    machine->work += work + STEP_WORK;
    if (machine->bytes > (double)MAX_MEBIBYTES * (1 << 20))
        return machine_error(machine, offset, "evaluating this block is past the limit of %d MiB",
                             MAX_MEBIBYTES);
    return machine->work <= MAX_WORK ||
           machine_error(machine, offset,
                         "evaluating this block is past the limit of %.0f operations", MAX_WORK);
}

/* For so many products of maps. */
static bool maps_spend(AifsMachine *machine, size_t offset, double count) {
    double entries = machine->n * (machine->n + 1.0);
    return machine_spend(machine, offset, count * (entries * sizeof(Real) + sizeof(AifsTerm)),
                         count * entries * machine->n);
}

AifsValue value_of_term(AifsMachine *machine, AifsTerm term) {
    return (AifsValue){VALUE_UNION, .count = 1,
                       .terms = arena_copy(&machine->arena, &term, 1, sizeof term)};
}

static const char *value_describe(AifsValue value) {
    return value.kind == VALUE_NUMBER                       ? "a number"
           : value.kind == VALUE_LIST                       ? "a list"
           : !value.count || value.terms[0].set != SET_NONE ? "a set"
           : value.count > 1                                ? "a union of maps"
                                                            : "a map";
}

bool value_to_number(AifsMachine *machine, size_t offset, AifsValue value, Real *number) {
    *number = value.number;
    return value.kind == VALUE_NUMBER ||
           machine_error(machine, offset, "expected a number, found %s", value_describe(value));
}

bool value_to_numbers(AifsMachine *machine, size_t offset, AifsValue value, int count,
                      Real *numbers) {
    if (value.kind != VALUE_LIST || value.count < count)
        return machine_error(machine, offset, "expected a list of %d numbers", count);
    for (int i = 0; i < count; i++)
        if (!value_to_number(machine, offset, value.items[i], &numbers[i]))
            return false;
    return true;
}

/* A number scales, a list of n shifts, and one of n x n is a matrix by rows. */
bool value_to_union(AifsMachine *machine, size_t offset, AifsValue *value) {
    int n = machine->n;
    if (value->kind == VALUE_UNION)
        return true;
    if (value->kind == VALUE_LIST && value->count != n && value->count != n * n)
        return machine_error(
            machine, offset,
            "a list of %d is no map: with $dim=%d, a shift has %d numbers and a matrix %d",
            value->count, n, n, n * n);
    if (!maps_spend(machine, offset, 1))
        return false;
    Real *map = map_scaling(&machine->arena, n, value->kind == VALUE_NUMBER ? value->number : 1);
    for (int i = 0; i < value->count; i++)
        if (!value_to_number(machine, offset, value->items[i],
                             value->count == n ? &map_row(map, n, i)[n]
                                               : &map_row(map, n, i / n)[i % n]))
            return false;
    *value = value_of_term(machine, (AifsTerm){map, SET_NONE});
    return true;
}

bool value_to_map(AifsMachine *machine, size_t offset, AifsValue value, const char *use,
                  const Real **map) {
    if (!value_to_union(machine, offset, &value))
        return false;
    if (value.count != 1 || value.terms[0].set != SET_NONE)
        return machine_error(machine, offset, "%s one map, not %s", use, value_describe(value));
    *map = value.terms[0].map;
    return true;
}

/* It distributes over both unions. */
static bool values_multiply(AifsMachine *machine, size_t offset, AifsValue *left, AifsValue right) {
    if (!value_to_union(machine, offset, left) || !value_to_union(machine, offset, &right))
        return false;
    double count = (double)left->count * right.count;
    if (count > MAX_TERMS)
        return machine_error(machine, offset, "multiplied out, this is past the limit of %d terms",
                             MAX_TERMS);
    if (!maps_spend(machine, offset, count))
        return false;
    AifsTerm *terms = ARENA_NEW(&machine->arena, AifsTerm, count + 1), *term = terms;
    for (int i = 0; i < left->count; i++) {
        if (left->terms[i].set != SET_NONE)
            return machine_error(machine, offset,
                                 "a set comes last in a product, after the maps that act on it");
        for (int k = 0; k < right.count; k++)
            *term++ = (AifsTerm){
                map_product(&machine->arena, machine->n, left->terms[i].map, right.terms[k].map),
                right.terms[k].set};
    }
    *left = (AifsValue){VALUE_UNION, .count = (int)count, .terms = terms};
    return true;
}

static bool value_invert(AifsMachine *machine, size_t offset, AifsValue *value) {
    const Real *map;
    if (!value_to_map(machine, offset, *value, "an inverse needs", &map) ||
        !maps_spend(machine, offset, 2))
        return false;
    map = map_inverse(&machine->arena, machine->n, map);
    *value = value_of_term(machine, (AifsTerm){map, SET_NONE});
    return map || machine_error(machine, offset, "this map is singular, so it has no inverse");
}

/* By repeated squaring. */
static bool value_raise(AifsMachine *machine, size_t offset, AifsValue *base, AifsValue power) {
    Real exponent;
    if (!value_to_number(machine, offset, power, &exponent))
        return false;
    if (exponent != floorl(exponent) || fabsl(exponent) > MAX_EXPONENT)
        return machine_error(machine, offset, "a map's power is a whole number up to %.0f, not %Lg",
                             MAX_EXPONENT, exponent);
    if (exponent < 0 && !value_invert(machine, offset, base))
        return false;
    AifsValue square = *base;
    *base = (AifsValue){VALUE_NUMBER, 1};
    for (long left = (long)fabsl(exponent); left > 0; left /= 2)
        if ((left % 2 && !values_multiply(machine, offset, base, square)) ||
            (left > 1 && !values_multiply(machine, offset, &square, square)))
            return false;
    return true;
}

static bool values_add(AifsMachine *machine, size_t offset, AifsValue *left, Real sign,
                       AifsValue right) {
    const Real *first, *second;
    if (!value_to_map(machine, offset, *left, "a sum needs", &first) ||
        !value_to_map(machine, offset, right, "a sum needs", &second) ||
        !maps_spend(machine, offset, 1))
        return false;
    *left = value_of_term(
        machine, (AifsTerm){map_sum(&machine->arena, machine->n, first, sign, second), SET_NONE});
    return true;
}

static bool list_index(AifsMachine *machine, size_t offset, AifsValue *list, AifsValue which) {
    Real index;
    if (list->kind != VALUE_LIST)
        return machine_error(machine, offset, "only a list has entries, and this is %s",
                             value_describe(*list));
    if (!value_to_number(machine, offset, which, &index))
        return false;
    if (index != floorl(index) || index < -list->count || index >= list->count)
        return machine_error(machine, offset, "a list of %d has no entry %Lg", list->count, index);
    *list = list->items[(int)index + (index < 0 ? list->count : 0)];
    return true;
}

static Real numbers_apply(char joint, Real a, Real b) {
    switch (joint) {
    case '+':
        return a + b;
    case '-':
        return a - b;
    case '*':
        return a * b;
    case '/':
        return a / b;
    case '%':
        return a - b * floorl(a / b);
    default:
        return powl(a, b);
    }
}

bool value_apply(AifsMachine *machine, size_t offset, char joint, AifsValue *left,
                 AifsValue right) {
    if (joint == '[')
        return list_index(machine, offset, left, right);
    if (left->kind == VALUE_NUMBER && right.kind == VALUE_NUMBER) {
        left->number = numbers_apply(joint, left->number, right.number);
        return isfinite((double)left->number) ||
               machine_error(machine, offset, "this value is %s",
                             isnan(left->number) ? "not a real number" : "infinite");
    }
    if (joint == '+' || joint == '-')
        return values_add(machine, offset, left, joint == '+' ? 1 : -1, right);
    if (joint == '^')
        return value_raise(machine, offset, left, right);
    if (joint == '%')
        return machine_error(machine, offset, "a remainder needs two numbers");
    return (joint == '*' || value_invert(machine, offset, &right)) &&
           values_multiply(machine, offset, left, right);
}
