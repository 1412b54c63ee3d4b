/* The operations of formulas. Each is defined here for the host, and in formula_functions.glsl for
 * the device. */
#pragma once

#include <stdbool.h>

typedef enum {
    /* These have no fixed operands. */
    OP_NUMBER,
    OP_VARIABLE,
    OP_CALL,
    OP_RANDOM, /* uniform in [0, 1) */
    /* These take one operand. Angles are radians, unless the name says otherwise. */
    OP_NEGATE,
    OP_SQUARE,
    OP_CUBE,
    OP_SQRT,
    OP_EXP,
    OP_LOG,
    OP_ABS,
    OP_SIGN,
    OP_FLOOR,
    OP_CEIL,
    OP_ROUND,
    OP_TRUNC,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_SIN_DEGREES,
    OP_COS_DEGREES,
    OP_TAN_DEGREES,
    OP_ASIN,
    OP_ACOS,
    OP_ATAN,
    OP_TO_DEGREES,
    OP_SINH,
    OP_COSH,
    OP_TANH,
    OP_ASINH,
    OP_ACOSH,
    OP_ATANH,
    OP_UNIT_EXPONENTIAL, /* of a uniform number: an exponential one of rate 1 */
    /* These take two. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MIN,
    OP_MAX,
    OP_MOD,
    OP_HYPOT,
    OP_ATAN2,
    /* These take three. */
    OP_IF,
    OP_CLAMP,
    /* These are only in conditions, and give 1 or 0. The first takes one operand, the rest two. */
    OP_NOT,
    OP_LESS,
    OP_AT_MOST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AT_LEAST,
    OP_GREATER,
    OP_AND,
    OP_OR,
    OP_COUNT
} Operation;

static inline int operation_operand_count(Operation operation) {
    return operation < OP_NEGATE                       ? 0
           : operation < OP_ADD || operation == OP_NOT ? 1
           : operation >= OP_IF && operation < OP_NOT  ? 3
                                                       : 2;
}

static inline bool operation_is_condition(Operation operation) {
    return operation >= OP_NOT;
}

/* Operands past the operation's own are ignored. Outside its domain the result is as in C. */
double operation_apply(Operation operation, double a, double b, double c);
