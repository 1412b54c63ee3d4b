#include "model/formulas/chain.h"

#include <string.h>

enum { AFFINE_LENGTH = 30 };

bool chain_has(const Chain *chain, LinkKind kind) {
    for (int i = 0; i < chain->count; i++)
        if (chain->links[i].kind == kind)
            return true;
    return false;
}

bool chain_has_variations(const Chain *chain) {
    return chain_has(chain, LINK_SUM) || chain_has(chain, LINK_REPLACE) ||
           chain_has(chain, LINK_OFFSET);
}

int chain_space(const Chain *chain) {
    int space = 0;
    for (const ChainLink *link = chain->links; link < chain->links + chain->count; link++) {
        space = int_max(space, link->formula ? link->formula->coordinate_count : 0);
        for (int i = 0; i < link->term_count; i++)
            space = int_max(space, link->terms[i].function->coordinate_count);
    }
    return space;
}

double chain_length(const Chain *chain) {
    double length = 0;
    for (const ChainLink *link = chain->links; link < chain->links + chain->count; link++) {
        length += link->formula ? link->formula->length : link->term_count ? 0 : AFFINE_LENGTH;
        for (int i = 0; i < link->term_count; i++)
            length += link->terms[i].function->length + link->terms[i].function->parameter_count;
    }
    return length;
}

static int product_add(CodeBuilder *builder, int sum, int a, int b) {
    return code_operate(builder, OP_ADD, sum, code_operate(builder, OP_MULTIPLY, a, b, 0), 0);
}

static void affine_inline(const Affine *map, CodeBuilder *builder, const int point[3],
                          int image[3]) {
    for (int row = 0; row < 3; row++) {
        int sum = code_literal(builder, 0);
        for (int column = 0; column < 3; column++)
            sum = product_add(builder, sum, code_number(builder, map->row[row].at[column]),
                              point[column]);
        image[row] =
            code_operate(builder, OP_ADD, sum, code_number(builder, map->shift.at[row]), 0);
    }
}

/* Adds the term's result to `sum`. If the variation has no formula for z, a sum gets z times the
 * amount, and the other links keep it. */
static void term_inline(const VariationTerm *term, LinkKind kind, CodeBuilder *builder,
                        const int point[3], int sum[3]) {
    const Function *function = term->function;
    int arguments[FUNCTION_MAX_PARAMETERS] = {0}, results[FUNCTION_MAX_RESULTS];
    for (int i = 0; i < function->parameter_count; i++)
        arguments[i] =
            i < function->coordinate_count ? point[i] : code_number(builder, term->arguments[i]);
    code_call(builder, function, arguments, results);
    int amount = arguments[function->coordinate_count];
    int factor = function->uses_amount ? code_literal(builder, 1) : amount;
    for (int axis = 0; axis < function->result_count; axis++)
        sum[axis] = product_add(builder, sum[axis], factor, results[axis]);
    if (function->result_count == 2)
        sum[2] = kind == LINK_SUM ? product_add(builder, sum[2], amount, point[2]) : point[2];
}

void chain_inline(const Chain *chain, int space, CodeBuilder *builder, int point[3]) {
    int zero = code_literal(builder, 0);
    for (const ChainLink *link = chain->links; link < chain->links + chain->count; link++) {
        int image[FUNCTION_MAX_RESULTS] = {zero, zero, zero};
        if (link->kind == LINK_FORMULA || link->kind == LINK_OFFSET)
            memcpy(image, point, 3 * sizeof *image);
        if (link->kind == LINK_AFFINE)
            affine_inline(&link->transform, builder, point, image);
        if (link->kind == LINK_FORMULA)
            code_call(builder, link->formula, point, image);
        for (int i = 0; i < link->term_count; i++)
            term_inline(&link->terms[i], link->kind, builder, point, image);
        for (int axis = 0; axis < 3; axis++)
            point[axis] = axis < space ? image[axis] : zero;
    }
}
