#include "kinds/complex/kind.h"

#include "io/report.h"

static const double MAX_FLOAT_BASE = 1e3; /* inverse iteration holds its points in floats */

static bool complex_prepare(Scene *scene, Error *error) {
    const Quadratic *quadratic = model_quadratic(scene->model);
    const Settings *settings = &scene->settings;
    if (settings->method != METHOD_ESCAPE && !quadratic->julia)
        return error_set(error, "the Mandelbrot set is not the attractor of any maps, so it can "
                                "only be drawn with --method escape");
    if (settings->method != METHOD_ESCAPE && settings->method != METHOD_CHAOS)
        return error_set(error, "a Julia set is drawn with --method escape or --method chaos");
    if (settings_has(settings, SETTING_EYE))
        return error_set(error, "this set is seen flat: use --center and --width, not --eye");
    if (settings_has(settings, SETTING_STEPS) &&
        (settings->steps < 1 || settings->steps > QUADRATIC_MAX_STEPS))
        return error_set(error, "an orbit takes from 1 to the limit of %d steps, not %d",
                         QUADRATIC_MAX_STEPS, settings->steps);
    if (settings->method == METHOD_CHAOS)
        scene->largest_base = MAX_FLOAT_BASE;
    quadratic_bounds(quadratic, &scene->subject.low, &scene->subject.high);
    return true;
}

static bool complex_describe(const Model *model, const DescribeRequest *request, cJSON *report,
                             Error *error) {
    (void)request, (void)error;
    const Quadratic *quadratic = model_quadratic(model);
    cJSON_AddStringToObject(report, "kind", "complex");
    cJSON_AddNumberToObject(report, "space", 2);
    cJSON_AddStringToObject(report, "set", quadratic->julia ? "julia" : "mandelbrot");
    if (quadratic->julia)
        report_add_point(report, "c", quadratic->c, 2);
    Vec3 low, high;
    quadratic_bounds(quadratic, &low, &high);
    report_add_bounds(report, low, high, 2);
    return true;
}

static const Method *complex_choose_method(const Scene *scene) {
    return scene->settings.method == METHOD_ESCAPE ? &quadratic_method : &inverse_method;
}

/* Each point of the Mandelbrot set's plane has a Julia set. */
static bool complex_pick(const Model *model, Vec3 c, Text *text) {
    if (model_quadratic(model)->julia)
        return false;
    text_printf(text, "title \"Julia set of %.6g%+.6gi\"\nlet a = ", c.x, c.y);
    text_add_number(text, c.x);
    text_printf(text, "\nlet b = ");
    text_add_number(text, c.y);
    text_printf(text, "\njulia(a, b)\n");
    return true;
}

const ModelKind complex_kind = {
    .name = "complex",
    .describe = complex_describe,
    .prepare = complex_prepare,
    .choose_method = complex_choose_method,
    .methods = {&quadratic_method, &inverse_method},
    .statements = complex_statements,
    .one_statement = true,
    .pick = complex_pick,
    .guide = &complex_guide,
};
