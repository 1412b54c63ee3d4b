#include "kinds/formula/glsl.h"

#include <float.h>

/* Each @ stands for the next operand. Conditions are of type bool, and all else is a float. */
static const char *const operation_syntax[OP_COUNT] = {
    [OP_RANDOM] = "random_next(random)",
    [OP_NEGATE] = "-@",
    [OP_SQUARE] = "formula_square(@)",
    [OP_CUBE] = "formula_cube(@)",
    [OP_SQRT] = "formula_sqrt(@)",
    [OP_EXP] = "exp(@)",
    [OP_LOG] = "formula_log(@)",
    [OP_ABS] = "abs(@)",
    [OP_SIGN] = "sign(@)",
    [OP_FLOOR] = "floor(@)",
    [OP_CEIL] = "ceil(@)",
    [OP_ROUND] = "formula_round(@)",
    [OP_TRUNC] = "trunc(@)",
    [OP_SIN] = "sin(@)",
    [OP_COS] = "cos(@)",
    [OP_TAN] = "tan(@)",
    [OP_SIN_DEGREES] = "formula_sin_degrees(@)",
    [OP_COS_DEGREES] = "formula_cos_degrees(@)",
    [OP_TAN_DEGREES] = "formula_tan_degrees(@)",
    [OP_ASIN] = "formula_asin(@)",
    [OP_ACOS] = "formula_acos(@)",
    [OP_ATAN] = "formula_atan(@)",
    [OP_TO_DEGREES] = "degrees(@)",
    [OP_SINH] = "formula_sinh(@)",
    [OP_COSH] = "formula_cosh(@)",
    [OP_TANH] = "formula_tanh(@)",
    [OP_ASINH] = "formula_asinh(@)",
    [OP_ACOSH] = "formula_acosh(@)",
    [OP_ATANH] = "formula_atanh(@)",
    [OP_UNIT_EXPONENTIAL] = "formula_unit_exponential(@)",
    [OP_ADD] = "@ + @",
    [OP_SUBTRACT] = "@ - @",
    [OP_MULTIPLY] = "@ * @",
    [OP_DIVIDE] = "@ / @",
    [OP_POWER] = "formula_power(@, @)",
    [OP_MIN] = "formula_min(@, @)",
    [OP_MAX] = "formula_max(@, @)",
    [OP_MOD] = "formula_mod(@, @)",
    [OP_HYPOT] = "formula_hypot(@, @)",
    [OP_ATAN2] = "formula_atan2(@, @)",
    [OP_IF] = "bool(@) ? @ : @",
    [OP_CLAMP] = "formula_clamp(@, @, @)",
    [OP_NOT] = "!bool(@)",
    [OP_LESS] = "@ < @",
    [OP_AT_MOST] = "@ <= @",
    [OP_EQUAL] = "@ == @",
    [OP_UNEQUAL] = "@ != @",
    [OP_AT_LEAST] = "@ >= @",
    [OP_GREATER] = "@ > @",
    [OP_AND] = "bool(@) && bool(@)",
    [OP_OR] = "bool(@) || bool(@)",
};

/* Literals that are not finite go in the table too, since GLSL cannot write them. */
static bool step_is_tabled(const CodeStep *step) {
    return step->operation == OP_NUMBER && !(step->literal && fabs(step->number) <= FLT_MAX);
}

int glsl_number_texels(const Code *code) {
    int count = 0;
    for (int i = 0; i < code->count; i++)
        count += step_is_tabled(&code->steps[i]);
    return int_ceil_divide(count, 4);
}

void glsl_store_numbers(const Code *code, float *numbers) {
    for (const CodeStep *step = code->steps; step < code->steps + code->count; step++)
        if (step_is_tabled(step))
            *numbers++ = isnan(step->number) ? NAN : (float)clamp(step->number, -FLT_MAX, FLT_MAX);
}

/* One line for each step, so that nothing nests. `table` is the macro that gives its numbers. */
static void code_write(const Code *code, const char *table, Text *text) {
    text_printf(text, "(vec4 point, int first, inout uint random) {\n");
    for (int i = 0, slot = 0; i < code->count; i++) {
        const CodeStep *step = &code->steps[i];
        bool condition = operation_is_condition(step->operation);
        text_printf(text, "    float t%d = %s", i, condition ? "float(" : "");
        if (step_is_tabled(step)) {
            text_printf(text, "%s(%d)[%d]", table, slot / 4, slot % 4);
            slot++;
        } else if (step->operation == OP_NUMBER) {
            text_printf(text, "%.9e", fabs(step->number) < FLT_MIN ? 0 : step->number);
        } else if (step->operation == OP_VARIABLE) {
            text_printf(text, "point[%d]", step->operands[0]);
        }
        const int *operand = step->operands;
        for (const char *at = operation_syntax[step->operation]; at && *at; at++) {
            if (*at == '@')
                text_printf(text, "t%d", *operand++);
            else
                text_add(text, at, 1);
        }
        text_printf(text, "%s;\n", condition ? ")" : "");
    }
    const int *results = code->results;
    text_printf(text, "    return vec4(t%d, t%d, t%d, t%d);\n}\n", results[0], results[1],
                results[2], results[3]);
}

/* Reads as many texels as the longest map has, and so perhaps those of the maps after this one. */
static void loader_write(const FormulaSystem *system, Text *text) {
    int texels[2] = {1, int_max(glsl_number_texels(&system->final), 1)};
    for (int m = 0; m < system->graph.map_count; m++)
        texels[0] = int_max(texels[0], glsl_number_texels(&system->codes[m]));
    text_printf(text, "#if LANES == 8\nvec4 map_numbers[%d], final_numbers[%d];\n", texels[0],
                texels[1]);
    text_printf(text, "void numbers_load(int map, int final) {\n");
    for (int i = 0; i < texels[0]; i++)
        text_printf(text, "    map_numbers[%d] = fetch_floats(tables, map + %d);\n", i, i);
    for (int i = 0; i < texels[1]; i++)
        text_printf(text, "    final_numbers[%d] = fetch_floats(tables, final + %d);\n", i, i);
    text_printf(text, "}\n#else\nvoid numbers_load(int map, int final) {}\n#endif\n");
}

void glsl_write(const FormulaSystem *system, WalkVariant variant, Text *text) {
    static const char *const tintings[] = {[TINT_COLOR] = "TINT_COLOR",
                                           [TINT_PALETTE] = "TINT_PALETTE",
                                           [TINT_STEP_LENGTH] = "TINT_STEP_LENGTH"};
    text_printf(text, "#define SPACE %d\n#define %s\n%s%s%s%s", system->space,
                tintings[variant.tinting], variant.lens ? "#define LENS\n" : "",
                variant.resampling ? "#define RESAMPLING\n" : "",
                system->has_variations ? "#define FLAME_RULES\n" : "",
                code_is_affine(&system->final) ? "" : "#define NONLINEAR_FINAL\n");
    loader_write(system, text);
    Text list = {0};
    /* The identity comes last, and needs no code unless a map has the same structure. */
    for (int m = 0, next = 0; m < system->graph.map_count; m++) {
        if (system->structures[m] != next)
            continue;
        text_printf(text, "vec4 formula_%d", next);
        code_write(&system->codes[m], "MAP_NUMBERS", text);
        text_printf(&list, " DO(%d, formula_%d)", next, next);
        next++;
    }
    text_printf(text, "vec4 formula_final");
    code_write(&system->final, "FINAL_NUMBERS", text);
    text_printf(text, "#define FOR_EACH_STRUCTURE(DO)%s\n", text_string(&list));
    text_free(&list);
}
