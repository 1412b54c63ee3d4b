#include "io/report.h"
#include "kinds/lsystem/describe_growth.h"
#include "kinds/lsystem/model.h"
#include "kinds/lsystem/scene.h"
#include "lsystem/growth/growth.h"
#include "model/fractint/fractint_lsystem.h"
#include "model/reading/statements.h"

static const Statement statements[] = {{"lsystem", lsystem_read, .once = true}, {0}};

static bool lsystem_describe(const Model *model, const DescribeRequest *request, cJSON *report,
                             Error *error) {
    const Settings *settings = request->settings;
    Drawing drawing;
    if (!drawing_measure(&drawing, model_lsystem(model),
                         settings_has(settings, SETTING_STEPS) ? settings->steps : STEPS_DEFAULT,
                         settings->seed, error))
        return false;

    cJSON_AddStringToObject(report, "kind", "lsystem");
    cJSON_AddNumberToObject(report, "space", drawing.space);
    cJSON_AddNumberToObject(report, "steps", drawing.steps);
    cJSON_AddRawToObject(report, "length", drawing.length_digits);
    cJSON_AddRawToObject(report, "segments", drawing.segment_digits);
    if (drawing.dots > 0)
        cJSON_AddNumberToObject(report, "dots", drawing.dots);
    if (drawing.polygons > 0)
        cJSON_AddNumberToObject(report, "polygons", drawing.polygons);
    report_add_bounds(report, drawing.low, drawing.high, drawing.space);
    drawing_close(&drawing);

    Growth growth = growth_find(model_lsystem(model));
    cJSON *member = cJSON_AddObjectToObject(report, "growth");
    cJSON_AddStringToObject(member, "class", growth_class_name(growth.kind));
    cJSON_AddNumberToObject(member, "rate", growth.rate);
    if (growth.certainty != CERTAINTY_EXACT)
        cJSON_AddStringToObject(member, "certainty",
                                growth.certainty == CERTAINTY_EXPECTED ? "expected" : "estimated");
    report_add_growth(member, model_lsystem(model), request->json);
    return true;
}

static void lsystem_write(const Model *model, Text *text) {
    fractint_lsystem_write(model_lsystem(model), text);
}

static const Method *lsystem_choose_method(const Scene *scene) {
    return scene->solid ? &tube_method : &line_method;
}

const ModelKind lsystem_kind = {
    .name = "lsystem",
    .describe = lsystem_describe,
    .prepare = lsystem_prepare,
    .choose_method = lsystem_choose_method,
    .methods = {&line_method, &tube_method},
    .statements = statements,
    .one_statement = true,
    .write = lsystem_write,
    .finish_scene = lsystem_finish_scene,
    .release = lsystem_release,
    .clearance = lsystem_clearance,
    .bound_depths = lsystem_bound_depths,
    .occluders = lsystem_occluders,
    .warn = lsystem_warn,
};
