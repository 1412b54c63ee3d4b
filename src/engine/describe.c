#include "engine/describe.h"

#include "model/kind.h"

cJSON *input_describe(const Input *input, bool json, Error *error) {
    const Model *model = &input->model;
    Settings settings = input_settings(input);
    cJSON *report = cJSON_CreateObject();
    cJSON_AddStringToObject(report, "title", model->title);
    if (model->caption)
        cJSON_AddStringToObject(report, "caption", model->caption);
    if (!model->kind->describe(model, &(DescribeRequest){&settings, json}, report, error)) {
        error_prefix(error, model->source.name);
        cJSON_Delete(report);
        return NULL;
    }
    cJSON *parameters = cJSON_AddObjectToObject(report, "parameters");
    for (int i = 0; i < model->parameter_count; i++)
        cJSON_AddNumberToObject(parameters, model->parameters[i].name, model->parameters[i].value);
    return report;
}
