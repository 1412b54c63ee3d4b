/* Formulas as postfix programs, and the functions that they call. */
#pragma once

#include "model/formulas/operation.h"

enum {
    FUNCTION_MAX_PARAMETERS = 32,
    FUNCTION_MAX_LOCALS = 96,
    FUNCTION_MAX_VARIABLES = FUNCTION_MAX_PARAMETERS + FUNCTION_MAX_LOCALS,
    FUNCTION_MAX_RESULTS = 8,
    FUNCTION_MAX_DRAWS = 16,
    FUNCTION_MAX_DEPTH = 16,     /* of calls within calls */
    FUNCTION_MAX_LENGTH = 32768, /* instructions that one call runs */
    FORMULA_MAX_STACK = 1280,    /* values that wait for an operation */
};

typedef struct Function Function;

typedef struct {
    Operation operation;
    int variable;
    union {
        double number;
        const Function *function;
    };
} Instruction;

/* It leaves one value or more on a stack. */
typedef struct {
    const Instruction *instructions;
    int count;
} Formula;

typedef enum { LAW_NONE, LAW_UNIFORM, LAW_NORMAL, LAW_EXPONENTIAL } Law;

/* One item of a `with` list. Its formula gives the next variables, or the arguments of the law by
 * which the next one is drawn. */
typedef struct {
    Law law;
    Formula formula;
} Local;

/* A function, a formula map or a variation. Its variables are its parameters and then its locals. A
 * variation's parameters are its coordinates, its amount, and those that have names and defaults.
 */
struct Function {
    const char *name;
    int parameter_count, result_count, local_count;
    const Local *locals;
    Formula body;
    int length, depth; /* with all that it calls */
    bool random;       /* it, or something that it calls, draws a random number */
    bool built_in;     /* it is the library's, so its numbers never change */

    int coordinate_count;               /* 0 for a plain function */
    const char *const *parameter_names; /* the rest is only for a variation */
    const double *defaults;             /* for each parameter */
    bool uses_amount;                   /* otherwise its result is multiplied by the amount */
    bool additive;                      /* its pre_ and post_ forms add to the point */
};

/* How many values the instruction takes off the stack, and how many it puts on. */
static inline int instruction_inputs(const Instruction *step) {
    return step->operation == OP_CALL ? step->function->parameter_count
                                      : operation_operand_count(step->operation);
}

static inline int instruction_outputs(const Instruction *step) {
    return step->operation == OP_CALL ? step->function->result_count : 1;
}

/* The first value of a formula that draws no random numbers. `values` are in the order of its
 * variables. The result need not be finite. */
double formula_evaluate(const Formula *formula, const double *values);

/* The same for all of its values, whose number is returned. */
int formula_evaluate_all(const Formula *formula, const double *values,
                         double results[FUNCTION_MAX_RESULTS]);

/* The number of the last variable that the formula uses, or -1. */
int formula_last_variable(const Formula *formula);

/* How many instructions it runs, with all that it calls. */
int formula_length(const Formula *formula);

/* Fills the function's `length`, `depth` and `random` from its formulas. */
void function_measure(Function *function);
