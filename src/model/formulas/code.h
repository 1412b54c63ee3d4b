/* A map as straight-line code in static single assignment form, which the host interprets and the
 * device compiles. Calls are inlined, common subexpressions are shared, and whatever depends only
 * on numbers is computed once. The steps do not depend on the values of a model's own numbers. */
#pragma once

#include "base/affine.h"
#include "base/memory.h"
#include "base/random.h"
#include "base/table.h"
#include "model/formulas/function.h"

/* Code reads and writes x, y, z and the colour coordinate. */
enum { CODE_COLOR = 3, CODE_REGISTERS, CODE_MAX_STEPS = 8192 };

typedef struct {
    Operation operation; /* never OP_CALL */
    int operands[3];     /* earlier steps; for OP_VARIABLE, the first is a register */
    double number;
    bool literal; /* the number is the same in every model, so a shader may hold it */
} CodeStep;

typedef struct {
    const CodeStep *steps;
    int count;
    int results[CODE_REGISTERS]; /* steps */
} Code;

/* Zero is a new one. Its functions take and return the numbers of steps. */
typedef struct {
    ARRAY(CodeStep) steps;
    Table known;
} CodeBuilder;

int code_input(CodeBuilder *builder, int place);
int code_number(CodeBuilder *builder, double number);
int code_literal(CodeBuilder *builder, double number);
int code_random(CodeBuilder *builder);
/* Operands past the operation's own are ignored. */
int code_operate(CodeBuilder *builder, Operation operation, int a, int b, int c);
void code_call(CodeBuilder *builder, const Function *function, const int *arguments,
               int results[FUNCTION_MAX_RESULTS]);

/* Keeps the steps that the results need, and frees the builder. False if they are too many. */
bool code_finish(CodeBuilder *builder, const int results[CODE_REGISTERS], Arena *arena, Code *code);

/* How much of `random` is used depends only on the code, so two copies of one Random apply the same
 * function to two points. The result need not be finite. */
Vec3 code_apply(const Code *code, Vec3 point, Random *random);
/* Replaces both points by their images under the same random choices. */
void code_apply_pair(const Code *code, Vec3 points[2], Random *random);

bool code_is_random(const Code *code);

/* Whether it is an affine map of the point, whatever its numbers are. The second also gives that
 * map. */
bool code_is_affine(const Code *code);
bool code_to_affine(const Code *code, Affine *map);

/* Whether the two differ at most in their numbers that are not literal. */
bool code_same_steps(const Code *one, const Code *other);
