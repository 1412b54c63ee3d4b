#include "app/commands/info_formula.h"

#include "analysis/census.h"

bool info_add_formulas(cJSON *report, const Model *model, Error *error) {
    const FormulaSystem *system = &model->system;
    Arena arena = {0};
    Census census;
    if (!census_make(&census, system, &arena, error)) {
        error_prefix(error, model->source.name);
        arena_free(&arena);
        return false;
    }
    int states = 0;
    for (int k = 0; k < system->graph.state_count; k++)
        states += !system->graph.states[k].primitive;
    cJSON_AddStringToObject(report, "kind", "ifs");
    cJSON_AddNumberToObject(report, "space", system->space);
    cJSON_AddNumberToObject(report, "maps", system->graph.named_count);
    cJSON_AddNumberToObject(report, "states", states);
    cJSON_AddNullToObject(report, "dimension");
    cJSON_AddNumberToObject(report, "lyapunov", round(census.lyapunov * 1e4) / 1e4);
    cJSON_AddNumberToObject(report, "restart_rate", census.losses);
    cJSON *bounds = cJSON_AddObjectToObject(report, "bounds");
    report_add_point(bounds, "min", census.low, system->space);
    report_add_point(bounds, "max", census.high, system->space);
    arena_free(&arena);
    return true;
}
