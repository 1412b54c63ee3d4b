#include "analysis/attractor.h"
#include "app/commands.h"
#include "app/input.h"
#include "app/report.h"

static bool info_add_ifs(cJSON *report, const Model *model, Error *error) {
    const Graph *graph = &model->graph;
    Attractor attractor;
    if (!attractor_analyse(&attractor, graph, error)) {
        error_prefix(error, model->source.name);
        return false;
    }
    int states = 0;
    for (int k = 0; k < graph->state_count; k++)
        states += !graph->states[k].primitive;
    cJSON_AddStringToObject(report, "kind", "ifs");
    cJSON_AddNumberToObject(report, "space", graph->space);
    cJSON_AddNumberToObject(report, "maps", graph->named_count);
    cJSON_AddNumberToObject(report, "states", states);
    cJSON_AddNumberToObject(report, "dimension", attractor_dimension(&attractor));
    cJSON_AddBoolToObject(report, "contractive", attractor.contractive);
    cJSON *bounds = cJSON_AddObjectToObject(report, "bounds");
    report_add_point(bounds, "min", attractor.bounds[0].low, graph->space);
    report_add_point(bounds, "max", attractor.bounds[0].high, graph->space);
    attractor_free(&attractor);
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
    bool known = info_add_ifs(report, model, error);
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
