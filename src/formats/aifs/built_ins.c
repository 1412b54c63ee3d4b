#include "formats/aifs/built_ins.h"

#include <math.h>
#include <string.h>

enum { ANY_COUNT = -1 };

typedef struct {
    AifsMachine *machine;
    size_t offset;
    AifsValue arguments;
} BuiltInCall;

static bool pi_make(const BuiltInCall *call, AifsValue *value) {
    (void)call;
    *value = (AifsValue){VALUE_NUMBER, acosl(-1)};
    return true;
}

static bool identity_make(const BuiltInCall *call, AifsValue *value) {
    *value = (AifsValue){VALUE_NUMBER, 1};
    return value_to_union(call->machine, call->offset, value);
}

static bool empty_make(const BuiltInCall *call, AifsValue *value) {
    (void)call;
    *value = (AifsValue){VALUE_UNION};
    return true;
}

static bool argument_make(const BuiltInCall *call, AifsValue *value) {
    Real point[2];
    if (!value_to_numbers(call->machine, call->offset, call->arguments, 2, point))
        return false;
    *value = (AifsValue){VALUE_NUMBER, atan2l(point[1], point[0])};
    return true;
}

/* Returns the map of zeros that becomes the value, or NULL past the limits. */
static Real *matrix_begin(const BuiltInCall *call, AifsValue *value) {
    AifsMachine *machine = call->machine;
    double entries = machine->n * (machine->n + 1.0);
    if (!machine_spend(machine, call->offset, entries * sizeof(Real), entries))
        return NULL;
    Real *map = map_scaling(&machine->arena, machine->n, 0);
    *value = value_of_term(machine, (AifsTerm){map, SET_NONE});
    return map;
}

static bool size_check(const BuiltInCall *call, double size) {
    AifsMachine *machine = call->machine;
    return size == machine->n ||
           source_error(machine->source, call->offset, machine->error,
                        "this makes a matrix of size %.0f, but $dim is %d", size, machine->n);
}

static bool exchange_make(const BuiltInCall *call, AifsValue *value) {
    Real *map = matrix_begin(call, value);
    for (int i = 0, n = call->machine->n; map && i < n; i++)
        map_row(map, n, i)[n - 1 - i] = 1;
    return map;
}

static bool diagonal_make(const BuiltInCall *call, AifsValue *value) {
    int n = call->machine->n;
    AifsValue list = call->arguments.items[0];
    Real entries[AIFS_MAX_DIMENSION], *map = matrix_begin(call, value);
    if (!map || !size_check(call, list.count) ||
        !value_to_numbers(call->machine, call->offset, list, n, entries))
        return false;
    for (int i = 0; i < n; i++)
        map_row(map, n, i)[i] = entries[i];
    return true;
}

/* Each list gives a block down the diagonal. */
static bool companion_make(const BuiltInCall *call, AifsValue *value) {
    int n = call->machine->n;
    double size = 0;
    for (int k = 0; k < call->arguments.count; k++)
        size += call->arguments.items[k].count;
    Real coefficients[AIFS_MAX_DIMENSION], *map = matrix_begin(call, value);
    if (!map || !size_check(call, size))
        return false;
    for (int k = 0, first = 0; k < call->arguments.count;
         first += call->arguments.items[k++].count) {
        int degree = call->arguments.items[k].count;
        if (!value_to_numbers(call->machine, call->offset, call->arguments.items[k], degree,
                              coefficients))
            return false;
        for (int i = 0; i < degree; i++) {
            Real *row = map_row(map, n, first + i) + first;
            row[degree - 1] = -coefficients[i];
            if (i > 0)
                row[i - 1] = 1;
        }
    }
    return true;
}

static bool program_refuse(const BuiltInCall *call, AifsValue *value) {
    (void)value;
    return source_error(
        call->machine->source, call->offset, call->machine->error,
        "'$union' belongs to list programs, which Frond does not read; join the terms with '|'");
}

/* Each has one of the two functions. */
static const struct {
    const char *name;
    int arity;
    Real (*of_number)(Real);
    bool (*make)(const BuiltInCall *call, AifsValue *value);
} BUILT_INS[] = {
    {"sin", 1, sinl},
    {"cos", 1, cosl},
    {"tan", 1, tanl},
    {"asin", 1, asinl},
    {"acos", 1, acosl},
    {"atan", 1, atanl},
    {"exp", 1, expl},
    {"log", 1, logl},
    {"floor", 1, floorl},
    {"ceil", 1, ceill},
    {"abs", 1, fabsl},
    {"sqrt", 1, sqrtl},
    {"arg", 2, NULL, argument_make},
    {"$pi", 0, NULL, pi_make},
    {"$i", 0, NULL, identity_make},
    {"$e", 0, NULL, empty_make},
    {"$exchange", 0, NULL, exchange_make},
    {"$diagonal", 1, NULL, diagonal_make},
    {"$companion", ANY_COUNT, NULL, companion_make},
    {"$union", ANY_COUNT, NULL, program_refuse},
};

static int built_in_index(const char *name) {
    int index = 0;
    while (index < COUNT_OF(BUILT_INS) && strcmp(BUILT_INS[index].name, name) != 0)
        index++;
    return index;
}

bool built_in_exists(const char *name) {
    return built_in_index(name) < COUNT_OF(BUILT_INS);
}

void built_ins_offer(Suggestion *suggestion) {
    for (int i = 0; i < COUNT_OF(BUILT_INS); i++)
        suggestion_offer(suggestion, BUILT_INS[i].name);
}

bool template_check(AifsMachine *machine, const AifsNode *call) {
    static const char *const templates[] = {"$number",      "$vector", "$semigroup",
                                            "$permutation", "$real",   "$integer"};
    for (int i = 0; i < COUNT_OF(templates); i++)
        if (strcmp(call->name, templates[i]) == 0)
            return source_error(machine->source, call->offset, machine->error,
                                "'%s' is an unfilled template, so this block is a whole family of "
                                "sets; write a value in its place, or pick an entry that does",
                                call->name);
    return true;
}

bool built_in_apply(AifsMachine *machine, const AifsNode *call, AifsValue arguments,
                    AifsValue *value) {
    int index = built_in_index(call->name), arity = BUILT_INS[index].arity;
    if (arity != ANY_COUNT && arguments.count != arity)
        return source_error(machine->source, call->offset, machine->error,
                            "'%s' takes %d argument%s, not %d", call->name, arity,
                            arity == 1 ? "" : "s", arguments.count);
    if (BUILT_INS[index].make)
        return BUILT_INS[index].make(&(BuiltInCall){machine, call->offset, arguments}, value);
    Real number;
    if (!value_to_number(machine, call->offset, arguments.items[0], &number))
        return false;
    *value = (AifsValue){VALUE_NUMBER, BUILT_INS[index].of_number(number)};
    return isfinite((double)value->number) ||
           source_error(machine->source, call->offset, machine->error,
                        "'%s' has no finite value at %Lg", call->name, number);
}
