#include "model/formulas/code.h"

#include <string.h>

static int step_add(CodeBuilder *builder, CodeStep step) {
    ARRAY_PUSH(builder->steps, step);
    return builder->steps.count - 1;
}

/* Adds the step unless one was added under this key. */
static int step_share(CodeBuilder *builder, uint64_t key, CodeStep step) {
    int *known = table_at(&builder->known, key);
    if (!*known)
        *known = step_add(builder, step) + 1;
    return *known - 1;
}

int code_input(CodeBuilder *builder, int place) {
    return step_share(builder, hash_combine(OP_VARIABLE, (uint64_t)place),
                      (CodeStep){OP_VARIABLE, {place}});
}

int code_number(CodeBuilder *builder, double number) {
    return step_add(builder, (CodeStep){OP_NUMBER, .number = number});
}

int code_literal(CodeBuilder *builder, double number) {
    return step_share(builder, hash_combine(OP_NUMBER, number_bits(number)),
                      (CodeStep){OP_NUMBER, .number = number, .literal = true});
}

int code_random(CodeBuilder *builder) {
    return step_add(builder, (CodeStep){OP_RANDOM});
}

static bool is_literally(const CodeBuilder *builder, int step, double number) {
    return builder->steps.items[step].literal && builder->steps.items[step].number == number;
}

/* The operand that the result is sure to equal, or -1. In a flat model this removes all of z. */
static int operand_passed_on(const CodeBuilder *builder, Operation operation, int a, int b, int c) {
    switch (operation) {
    case OP_ADD:
        return is_literally(builder, a, 0) ? b : is_literally(builder, b, 0) ? a : -1;
    case OP_SUBTRACT:
        return is_literally(builder, b, 0) ? a : -1;
    case OP_MULTIPLY:
        return is_literally(builder, a, 1) || is_literally(builder, b, 0)   ? b
               : is_literally(builder, b, 1) || is_literally(builder, a, 0) ? a
                                                                            : -1;
    case OP_IF:
        return is_literally(builder, a, 1) ? b : is_literally(builder, a, 0) ? c : -1;
    default:
        return -1;
    }
}

int code_operate(CodeBuilder *builder, Operation operation, int a, int b, int c) {
    int count = operation_operand_count(operation);
    CodeStep step = {operation, {a, count > 1 ? b : a, count > 2 ? c : a}, .literal = true};
    int passed = operand_passed_on(builder, operation, a, b, c);
    if (passed >= 0)
        return passed;
    uint64_t key = operation;
    bool constant = true;
    double numbers[3];
    for (int i = 0; i < 3; i++) {
        const CodeStep *operand = &builder->steps.items[step.operands[i]];
        key = hash_combine(key, (uint64_t)step.operands[i]);
        constant &= operand->operation == OP_NUMBER;
        step.literal &= operand->literal;
        numbers[i] = operand->number;
    }
    if (!constant)
        return step_share(builder, key, step);
    double number = operation_apply(operation, numbers[0], numbers[1], numbers[2]);
    return step.literal ? code_literal(builder, number)
                        : step_share(builder, key, (CodeStep){OP_NUMBER, .number = number});
}

/* Puts the formula's values in `results`, and returns their number. */
static int formula_inline(CodeBuilder *builder, const Formula *formula, const Function *owner,
                          const int *variables, int *results) {
    int stack[FORMULA_MAX_STACK] = {0}, depth = 0;
    for (int i = 0; i < formula->count; i++) {
        const Instruction *step = &formula->instructions[i];
        int inputs = instruction_inputs(step), *top = stack + (depth -= inputs);
        if (step->operation == OP_CALL) {
            code_call(builder, step->function, top, top);
        } else if (step->operation == OP_VARIABLE) {
            *top = variables[step->variable];
        } else if (step->operation == OP_NUMBER) {
            *top = (owner->built_in ? code_literal : code_number)(builder, step->number);
        } else if (step->operation == OP_DIVIDE && owner->built_in &&
                   builder->steps.items[top[1]].operation == OP_NUMBER) {
            int inverse = code_operate(builder, OP_DIVIDE, code_literal(builder, 1), top[1], 0);
            *top = code_operate(builder, OP_MULTIPLY, top[0], inverse, 0);
        } else {
            *top = code_operate(builder, step->operation, top[0], top[inputs > 1], top[inputs - 1]);
        }
        depth += instruction_outputs(step);
    }
    memcpy(results, stack, (size_t)depth * sizeof *results);
    return depth;
}

/* An exponential number inverts its distribution function; a normal one is Box and Muller's. */
static int draw_inline(CodeBuilder *builder, Law law, int first, int second) {
    int unit = code_random(builder);
    if (law == LAW_UNIFORM) {
        int range = code_operate(builder, OP_SUBTRACT, second, first, 0);
        return code_operate(builder, OP_ADD, first,
                            code_operate(builder, OP_MULTIPLY, range, unit, 0), 0);
    }
    int exponential = code_operate(builder, OP_UNIT_EXPONENTIAL, unit, 0, 0);
    if (law == LAW_EXPONENTIAL)
        return code_operate(builder, OP_DIVIDE, exponential, first, 0);
    int square = code_operate(builder, OP_MULTIPLY, code_literal(builder, 2), exponential, 0);
    int radius =
        code_operate(builder, OP_MULTIPLY, second, code_operate(builder, OP_SQRT, square, 0, 0), 0);
    int turn = code_random(builder);
    int angle = code_operate(builder, OP_MULTIPLY, code_literal(builder, 2 * PI), turn, 0);
    int offset =
        code_operate(builder, OP_MULTIPLY, radius, code_operate(builder, OP_COS, angle, 0, 0), 0);
    return code_operate(builder, OP_ADD, first, offset, 0);
}

void code_call(CodeBuilder *builder, const Function *function, const int *arguments,
               int results[FUNCTION_MAX_RESULTS]) {
    int variables[FUNCTION_MAX_VARIABLES + FUNCTION_MAX_RESULTS] = {0};
    int count = function->parameter_count;
    memcpy(variables, arguments, (size_t)count * sizeof *variables);
    for (int i = 0; i < function->local_count; i++) {
        const Local *local = &function->locals[i];
        int *own = variables + count;
        int found = formula_inline(builder, &local->formula, function, variables, own);
        if (local->law != LAW_NONE)
            *own = draw_inline(builder, local->law, own[0], own[found - 1]);
        count += local->law == LAW_NONE ? found : 1;
    }
    formula_inline(builder, &function->body, function, variables, results);
}

/* Random numbers are kept even if unused, so that the rest of a walk does not depend on that. */
bool code_finish(CodeBuilder *builder, const int results[CODE_REGISTERS], Arena *arena,
                 Code *code) {
    CodeStep *steps = builder->steps.items;
    int *places = NEW(int, builder->steps.count), count = 0;
    for (int i = 0; i < CODE_REGISTERS; i++)
        places[results[i]] = 1;
    for (int i = builder->steps.count - 1; i >= 0; i--) {
        places[i] |= steps[i].operation == OP_RANDOM;
        for (int k = 0; places[i] && k < operation_operand_count(steps[i].operation); k++)
            places[steps[i].operands[k]] = 1;
    }
    for (int i = 0; i < builder->steps.count; i++) {
        if (!places[i])
            continue;
        for (int k = 0; k < 3 && operation_operand_count(steps[i].operation); k++)
            steps[i].operands[k] = places[steps[i].operands[k]];
        steps[places[i] = count++] = steps[i];
    }
    *code = (Code){arena_copy(arena, steps, (size_t)count, sizeof *steps), count};
    for (int i = 0; i < CODE_REGISTERS; i++)
        code->results[i] = places[results[i]];
    free(places);
    ARRAY_FREE(builder->steps);
    table_free(&builder->known);
    return count <= CODE_MAX_STEPS;
}

/* The value of a step for one point, given those of the steps before it. */
static inline double step_value(const CodeStep *step, const double *values, const Vec3 *point) {
    const int *at = step->operands;
    /* NOLINTBEGIN(clang-analyzer-core.*): every operand is an earlier step */
    switch (step->operation) {
    case OP_NUMBER:
        return step->number;
    case OP_VARIABLE:
        return at[0] == CODE_COLOR ? 0 : point->at[at[0]];
    case OP_ADD:
        return values[at[0]] + values[at[1]];
    case OP_SUBTRACT:
        return values[at[0]] - values[at[1]];
    case OP_MULTIPLY:
        return values[at[0]] * values[at[1]];
    default:
        return operation_apply(step->operation, values[at[0]], values[at[1]], values[at[2]]);
    }
    /* NOLINTEND(clang-analyzer-core.*) */
}

static Vec3 code_result(const Code *code, const double *values) {
    /* NOLINTNEXTLINE(clang-analyzer-core.*): every result is a step */
    return vec(values[code->results[0]], values[code->results[1]], values[code->results[2]]);
}

Vec3 code_apply(const Code *code, Vec3 point, Random *random) {
    double values[CODE_MAX_STEPS];
    for (int i = 0; i < code->count; i++) {
        const CodeStep *step = &code->steps[i];
        values[i] =
            step->operation == OP_RANDOM ? random_unit(random) : step_value(step, values, &point);
    }
    return code_result(code, values);
}

void code_apply_pair(const Code *code, Vec3 points[2], Random *random) {
    double values[2][CODE_MAX_STEPS];
    for (int i = 0; i < code->count; i++) {
        const CodeStep *step = &code->steps[i];
        if (step->operation == OP_RANDOM) {
            values[0][i] = values[1][i] = random_unit(random);
        } else {
            double first = step_value(step, values[0], &points[0]);
            values[1][i] = step_value(step, values[1], &points[1]);
            values[0][i] = first;
        }
    }
    for (int k = 0; k < 2; k++)
        points[k] = code_result(code, values[k]);
}

bool code_is_random(const Code *code) {
    for (int i = 0; i < code->count; i++)
        if (code->steps[i].operation == OP_RANDOM)
            return true;
    return false;
}

static bool step_is_affine(const Code *code, const CodeStep *step) {
    switch (step->operation) {
    case OP_NUMBER:
    case OP_VARIABLE:
    case OP_NEGATE:
    case OP_ADD:
    case OP_SUBTRACT:
        return true;
    case OP_MULTIPLY:
        return code->steps[step->operands[0]].operation == OP_NUMBER ||
               code->steps[step->operands[1]].operation == OP_NUMBER;
    default:
        return false;
    }
}

bool code_is_affine(const Code *code) {
    for (int i = 0; i < code->count; i++)
        if (!step_is_affine(code, &code->steps[i]))
            return false;
    return true;
}

bool code_to_affine(const Code *code, Affine *map) {
    if (!code_is_affine(code))
        return false;
    Random unused = {0};
    Affine identity = affine_identity();
    map->shift = code_apply(code, vec(0, 0, 0), &unused);
    for (int column = 0; column < 3; column++) {
        Vec3 image = vec_sub(code_apply(code, identity.row[column], &unused), map->shift);
        for (int row = 0; row < 3; row++)
            map->row[row].at[column] = image.at[row];
    }
    return affine_finite(map);
}

bool code_same_steps(const Code *one, const Code *other) {
    if (one->count != other->count ||
        memcmp(one->results, other->results, sizeof one->results) != 0)
        return false;
    for (int i = 0; i < one->count; i++) {
        const CodeStep *a = &one->steps[i], *b = &other->steps[i];
        if (a->operation != b->operation || a->literal != b->literal ||
            memcmp(a->operands, b->operands, sizeof a->operands) != 0 ||
            (a->literal && number_bits(a->number) != number_bits(b->number)))
            return false;
    }
    return true;
}
