#include "kinds/formula/glsl.h"

#include "formula_layouts.h"

#include <float.h>

/* Every number but the first of a formula needs an operation to join it to the rest. */
_Static_assert((FORMULA_MAX_LENGTH + FORMULA_MAX_MAPS * (3 + 2 * FORMULA_MAX_DRAWS)) / 2 <=
                   4 * FORMULA_CONSTANT_VECTORS,
               "the table holds the numbers of any model");

typedef struct {
    Text *text;
    float *numbers;
    int number_count, term_count;
} GlslWriter;

/* The GLSL that stands before and between the operands, which are in parentheses. */
static const char *const operator_syntax[][2] = {[OP_NEGATE] = {"-"},
                                                 [OP_SQRT] = {"formula_sqrt"},
                                                 [OP_SIN] = {"formula_sin"},
                                                 [OP_COS] = {"formula_cos"},
                                                 [OP_TAN] = {"formula_tan"},
                                                 [OP_ABS] = {"abs"},
                                                 [OP_EXP] = {"exp"},
                                                 [OP_LOG] = {"formula_log"},
                                                 [OP_ADD] = {"", " + "},
                                                 [OP_SUBTRACT] = {"", " - "},
                                                 [OP_MULTIPLY] = {"", " * "},
                                                 [OP_DIVIDE] = {"", " / "},
                                                 [OP_POWER] = {"formula_power", ", "},
                                                 [OP_MIN] = {"formula_min", ", "},
                                                 [OP_MAX] = {"formula_max", ", "}};

/* Squares and cubes are common, and products are faster and more exact than pow. */
static bool power_is_product(const Instruction *exponent) {
    return exponent->operation == OP_NUMBER && (exponent->number == 2 || exponent->number == 3);
}

/* One line for each instruction, so that nothing nests. Returns the term that holds the result. */
static int formula_write(GlslWriter *writer, const Formula *formula) {
    int *stack = NEW(int, formula->count), depth = 0;
    for (int i = 0; i < formula->count; i++) {
        const Instruction *step = &formula->instructions[i];
        const char *const *syntax = operator_syntax[step->operation];
        text_printf(writer->text, "    float t%d = ", writer->term_count);
        if (step->operation == OP_NUMBER) {
            int slot = writer->number_count++;
            writer->numbers[slot] = (float)clamp(step->number, -FLT_MAX, FLT_MAX);
            text_printf(writer->text, "pass.numbers[%d][%d]", slot / 4, slot % 4);
        } else if (step->operation == OP_VARIABLE) {
            text_printf(writer->text, "v%d", step->variable);
        } else if (step->operation < OP_ADD) {
            text_printf(writer->text, "%s(t%d)", syntax[0], stack[--depth]);
        } else if (step->operation == OP_POWER && power_is_product(step - 1)) {
            depth -= 2;
            for (int factor = 0; factor < (int)step[-1].number; factor++)
                text_printf(writer->text, "%st%d", factor ? " * " : "", stack[depth]);
        } else {
            depth -= 2;
            text_printf(writer->text, "%s(t%d%st%d)", syntax[0], stack[depth], syntax[1],
                        stack[depth + 1]);
        }
        text_printf(writer->text, ";\n");
        stack[depth++] = writer->term_count++;
    }
    free(stack);
    return writer->term_count - 1;
}

static void map_write(GlslWriter *writer, const FormulaMap *map) {
    static const char *const laws[] = {
        [LAW_UNIFORM] = "uniform", [LAW_NORMAL] = "normal", [LAW_EXPONENTIAL] = "exponential"};
    for (int i = 0; i < map->arity; i++)
        text_printf(writer->text, "    float v%d = point[%d];\n", i, i);
    for (int i = 0; i < map->draw_count; i++) {
        const Draw *draw = &map->draws[i];
        int first = formula_write(writer, &draw->arguments[0]);
        int second = draw->arguments[1].count ? formula_write(writer, &draw->arguments[1]) : -1;
        text_printf(writer->text, "    float v%d = draw_%s(t%d, ", map->arity + i, laws[draw->law],
                    first);
        if (second >= 0)
            text_printf(writer->text, "t%d, ", second);
        text_printf(writer->text, "state);\n");
    }
    for (int i = 0; i < map->arity; i++) {
        int term = formula_write(writer, &map->results[i]);
        text_printf(writer->text, "    point[%d] = t%d;\n", i, term);
    }
}

void glsl_write(const FormulaSystem *system, Text *text, float *numbers) {
    GlslWriter writer = {.text = text};
    writer.numbers = numbers;
    text_printf(text, "vec3 formula_apply(int formula, vec3 point, inout uint state) {\n");
    for (int m = 0; m < system->graph.map_count; m++) {
        if (!system->formulas[m])
            continue;
        text_printf(text, "  if (formula == %d) {\n", m);
        map_write(&writer, system->formulas[m]);
        text_printf(text, "  }\n");
    }
    text_printf(text, "  return point;\n}\n");
}
