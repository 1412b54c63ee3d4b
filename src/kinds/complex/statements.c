/* The statements that make a model of the map z -> z^2 + c. */
#include "model/reading/statements.h"

#include "kinds/complex/kind.h"
#include "model/reading/numbers.h"

static const double MAX_C = 100;

static void quadratic_choose(Reading *reading, Quadratic quadratic) {
    Model *model = reading->model;
    model->data = arena_copy(&model->arena, &quadratic, 1, sizeof quadratic);
    model->space = 2;
    if (!settings_has(&model->settings, SETTING_METHOD)) {
        model->settings.method = METHOD_ESCAPE;
        settings_mark(&model->settings, SETTING_METHOD);
    }
}

static bool julia_read(Reading *reading) {
    Parser *parser = &reading->parser;
    Numbers numbers = {0};
    if (!arguments_parse(parser, &numbers, &reading->keyword, COUNT_BIT(2),
                         "2 numbers, the real and imaginary parts of c"))
        return false;
    Vec3 c = vec(numbers.at[0], numbers.at[1], 0);
    if (vec_length(c) > MAX_C)
        return parser_error(parser, reading->keyword.offset,
                            "c is past the limit of %g from the origin", MAX_C);
    quadratic_choose(reading, (Quadratic){.julia = true, .c = c});
    return true;
}

static bool mandelbrot_read(Reading *reading) {
    quadratic_choose(reading, (Quadratic){0});
    return true;
}

const Statement complex_statements[] = {
    {"julia", julia_read, .once = true}, {"mandelbrot", mandelbrot_read, .once = true}, {0}};
