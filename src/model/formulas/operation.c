#include "model/formulas/operation.h"

#include "base/affine.h"

static double (*const plain_functions[OP_COUNT])(double) = {[OP_EXP] = exp,
                                                            [OP_LOG] = log,
                                                            [OP_CEIL] = ceil,
                                                            [OP_TRUNC] = trunc,
                                                            [OP_SIN] = sin,
                                                            [OP_COS] = cos,
                                                            [OP_TAN] = tan,
                                                            [OP_ASIN] = asin,
                                                            [OP_ACOS] = acos,
                                                            [OP_ATAN] = atan,
                                                            [OP_SINH] = sinh,
                                                            [OP_COSH] = cosh,
                                                            [OP_TANH] = tanh,
                                                            [OP_ASINH] = asinh,
                                                            [OP_ACOSH] = acosh,
                                                            [OP_ATANH] = atanh,
                                                            [OP_FLOOR] = floor,
                                                            [OP_SQRT] = sqrt,
                                                            [OP_ABS] = fabs,
                                                            [OP_SIN_DEGREES] = sin_degrees,
                                                            [OP_COS_DEGREES] = cos_degrees};

static bool condition_holds(Operation operation, double a, double b) {
    switch (operation) {
    case OP_NOT:
        return a == 0;
    case OP_LESS:
        return a < b;
    case OP_AT_MOST:
        return a <= b;
    case OP_EQUAL:
        return a == b;
    case OP_UNEQUAL:
        return a != b;
    case OP_AT_LEAST:
        return a >= b;
    case OP_GREATER:
        return a > b;
    case OP_AND:
        return a != 0 && b != 0;
    default:
        return a != 0 || b != 0;
    }
}

double operation_apply(Operation operation, double a, double b, double c) {
    switch (operation) {
    case OP_NEGATE:
        return -a;
    case OP_SQUARE:
        return a * a;
    case OP_CUBE:
        return pow(a, 3);
    case OP_SIGN:
        return a > 0 ? 1 : a < 0 ? -1 : a;
    case OP_ROUND:
        return floor(a + 0.5);
    case OP_TAN_DEGREES:
        return sin_degrees(a) / cos_degrees(a);
    case OP_TO_DEGREES:
        return a * 180 / PI;
    case OP_UNIT_EXPONENTIAL:
        return -log1p(-a);
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return pow(a, b);
    case OP_MIN:
        return isnan(a) ? a : double_min(a, b);
    case OP_MAX:
        return isnan(a) ? a : double_max(a, b);
    case OP_MOD:
        return a - b * floor(a / b);
    case OP_HYPOT:
        return hypot(a, b);
    case OP_ATAN2:
        return atan2(a, b);
    case OP_IF:
        return a != 0 ? b : c;
    case OP_CLAMP:
        return isnan(a) ? a : clamp(a, b, c);
    default:
        return plain_functions[operation] ? plain_functions[operation](a)
                                          : condition_holds(operation, a, b);
    }
}
