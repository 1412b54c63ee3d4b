#include "app/commands.h"
#include "app/report.h"
#include "engine/input.h"
#include "kinds/affine/describe.h"
#include "kinds/complex/quadratic.h"
#include "kinds/formula/describe.h"
#include "kinds/lsystem/describe_growth.h"
#include "lsystem/drawing.h"
#include "lsystem/growth/growth.h"

static void info_add_bounds(cJSON *report, Vec3 low, Vec3 high, int space) {
    cJSON *bounds = cJSON_AddObjectToObject(report, "bounds");
    report_add_point(bounds, "min", low, space);
    report_add_point(bounds, "max", high, space);
}

static void info_add_complex(cJSON *report, const Quadratic *quadratic) {
    cJSON_AddStringToObject(report, "kind", "complex");
    cJSON_AddNumberToObject(report, "space", 2);
    cJSON_AddStringToObject(report, "set", quadratic->julia ? "julia" : "mandelbrot");
    if (quadratic->julia)
        report_add_point(report, "c", quadratic->c, 2);
    Vec3 low, high;
    quadratic_bounds(quadratic, &low, &high);
    info_add_bounds(report, low, high, 2);
}

static bool info_add_lsystem(cJSON *report, const Input *input, bool json, Error *error) {
    const Model *model = &input->model;
    Settings settings = model->settings;
    settings_overlay(&settings, &input->asked.settings);
    Drawing drawing;
    if (!drawing_measure(&drawing, &model->lsystem,
                         settings_has(&settings, SETTING_STEPS) ? settings.steps : STEPS_DEFAULT,
                         settings.seed, error)) {
        error_prefix(error, model->source.name);
        return false;
    }
    cJSON_AddStringToObject(report, "kind", "lsystem");
    cJSON_AddNumberToObject(report, "space", drawing.space);
    cJSON_AddNumberToObject(report, "steps", drawing.steps);
    cJSON_AddRawToObject(report, "length", drawing.length_digits);
    cJSON_AddRawToObject(report, "segments", drawing.segment_digits);
    if (drawing.dots > 0)
        cJSON_AddNumberToObject(report, "dots", drawing.dots);
    if (drawing.polygons > 0)
        cJSON_AddNumberToObject(report, "polygons", drawing.polygons);
    info_add_bounds(report, drawing.low, drawing.high, drawing.space);
    drawing_close(&drawing);

    Growth growth = growth_find(&model->lsystem);
    cJSON *member = cJSON_AddObjectToObject(report, "growth");
    cJSON_AddStringToObject(member, "class", growth_class_name(growth.kind));
    cJSON_AddNumberToObject(member, "rate", growth.rate);
    if (growth.certainty != CERTAINTY_EXACT)
        cJSON_AddStringToObject(member, "certainty",
                                growth.certainty == CERTAINTY_EXPECTED ? "expected" : "estimated");
    info_add_growth(member, &model->lsystem, json);
    return true;
}

bool command_info(const Options *options, Error *error) {
    Input input;
    if (!input_open(&input, options->operands.items[0], options, error))
        return false;
    const Model *model = &input.model;
    cJSON *report = cJSON_CreateObject();
    cJSON_AddStringToObject(report, "title", model->title);
    if (model->caption)
        cJSON_AddStringToObject(report, "caption", model->caption);
    bool known = true;
    if (model->kind == MODEL_COMPLEX)
        info_add_complex(report, &model->quadratic);
    else if (model_has_formulas(model))
        known = info_add_formulas(report, model, error);
    else if (model->kind == MODEL_LSYSTEM)
        known = info_add_lsystem(report, &input, options->json, error);
    else
        known = info_add_ifs(report, model, error);
    cJSON *parameters = cJSON_AddObjectToObject(report, "parameters");
    for (int i = 0; i < model->parameter_count; i++)
        cJSON_AddNumberToObject(parameters, model->parameters[i].name, model->parameters[i].value);
    if (known)
        report_print(report, options->json);
    else
        cJSON_Delete(report);
    input_close(&input);
    return known;
}
