#include "model/formulas/function.h"

#include "base/vector.h"

#include <string.h>

/* Replaces the arguments by the results. */
static void function_call(const Function *function, double *arguments) {
    double values[FUNCTION_MAX_VARIABLES + FUNCTION_MAX_RESULTS];
    int count = function->parameter_count;
    memcpy(values, arguments, (size_t)count * sizeof *values);
    for (int i = 0; i < function->local_count; i++)
        count += formula_evaluate_all(&function->locals[i].formula, values, values + count);
    formula_evaluate_all(&function->body, values, arguments);
}

int formula_evaluate_all(const Formula *formula, const double *values,
                         double results[FUNCTION_MAX_RESULTS]) {
    double stack[FORMULA_MAX_STACK];
    int depth = 0;
    for (int i = 0; i < formula->count; i++) {
        const Instruction *step = &formula->instructions[i];
        int inputs = instruction_inputs(step);
        double *top = stack + (depth -= inputs);
        if (step->operation == OP_CALL)
            function_call(step->function, top);
        else if (!inputs)
            *top = step->operation == OP_VARIABLE && values ? values[step->variable] : step->number;
        else /* NOLINTNEXTLINE(clang-analyzer-core.CallAndMessage): the reader counts operands */
            *top = operation_apply(step->operation, top[0], top[inputs > 1], top[inputs - 1]);
        depth += instruction_outputs(step);
    }
    memcpy(results, stack, (size_t)depth * sizeof *results);
    return depth;
}

double formula_evaluate(const Formula *formula, const double *values) {
    double results[FUNCTION_MAX_RESULTS];
    return formula_evaluate_all(formula, values, results) ? results[0] : 0;
}

int formula_last_variable(const Formula *formula) {
    int last = -1;
    for (int i = 0; i < formula->count; i++)
        if (formula->instructions[i].operation == OP_VARIABLE)
            last = int_max(last, formula->instructions[i].variable);
    return last;
}

int formula_length(const Formula *formula) {
    int length = formula->count;
    for (int i = 0; i < formula->count; i++)
        if (formula->instructions[i].operation == OP_CALL)
            length += formula->instructions[i].function->length;
    return length;
}

static void formula_measure(const Formula *formula, Function *function) {
    function->length += formula_length(formula);
    for (int i = 0; i < formula->count; i++) {
        const Instruction *step = &formula->instructions[i];
        if (step->operation != OP_CALL)
            continue;
        function->depth = int_max(function->depth, step->function->depth + 1);
        function->random |= step->function->random;
    }
}

void function_measure(Function *function) {
    formula_measure(&function->body, function);
    for (int i = 0; i < function->local_count; i++) {
        formula_measure(&function->locals[i].formula, function);
        function->random |= function->locals[i].law != LAW_NONE;
    }
}
