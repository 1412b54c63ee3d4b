/* Arithmetic expressions, kept as postfix programs so that they can be run many times with
 * different variables, or translated. */
#pragma once

#include "model/reading/parser.h"

typedef enum {
    OP_NUMBER,
    OP_VARIABLE,
    /* These take one operand. Angles are degrees. */
    OP_NEGATE,
    OP_SQRT,
    OP_SIN,
    OP_COS,
    OP_TAN,
    OP_ABS,
    OP_EXP,
    OP_LOG,
    /* These take two. */
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MIN,
    OP_MAX,
    /* These are only in conditions, and give 1 or 0. */
    OP_LESS,
    OP_AT_MOST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AT_LEAST,
    OP_GREATER,
    OP_AND,
    OP_OR,
} Operation;

typedef struct {
    Operation operation;
    int variable;
    double number;
} Instruction;

typedef struct {
    const Instruction *instructions;
    int count;
} Formula;

/* Reads an expression into the parser's arena. A name is one of the `variables` (which may be
 * NULL), else a `let`, whose value is built in, else pi. */
bool formula_parse(Parser *parser, const Names *variables, Formula *formula);

/* Likewise, with comparisons joined by `and` and `or`. */
bool condition_parse(Parser *parser, const Names *variables, Formula *formula);

/* `values` are in the order of the variables. The result need not be finite. */
double formula_evaluate(const Formula *formula, const double *values);

/* Whether an expression without variables can begin at the current token. */
bool formula_begins(const Parser *parser);

/* Reads an expression without variables, whose value must be finite. */
bool number_parse(Parser *parser, double *number);

enum { NUMBERS_MAX = 768 };

typedef struct {
    double at[NUMBERS_MAX];
    int count;
    int tight_commas;    /* commas with a digit on each side: perhaps decimal commas */
    size_t tight_offset; /* of the first */
} Numbers;

#define COUNT_BIT(count) (1u << (count))

/* Appends one or more numbers with commas between them. */
bool numbers_parse(Parser *parser, Numbers *numbers);

/* Fails at `owner`, saying what it `takes`, unless `counts` has the COUNT_BIT of the list. */
bool numbers_check(Parser *parser, const Numbers *numbers, const Token *owner, unsigned counts,
                   const char *takes);

/* Reads a list in parentheses, and checks it likewise. */
bool arguments_parse(Parser *parser, Numbers *numbers, const Token *owner, unsigned counts,
                     const char *takes);

/* Reads the one number that follows `owner`. */
bool number_parse_alone(Parser *parser, const Token *owner, double *number);
