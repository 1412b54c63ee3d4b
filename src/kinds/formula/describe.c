#include "kinds/formula/describe.h"

#include "analysis/pilot_run.h"

bool info_add_formulas(cJSON *report, const Model *model, Error *error) {
    const FormulaSystem *system = &model->system;
    Arena arena = {0};
    PilotRun pilot_run;
    if (!pilot_run_make(&pilot_run, system, &arena, error)) {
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
    cJSON_AddNumberToObject(report, "lyapunov", round(pilot_run.lyapunov * 1e4) / 1e4);
    cJSON_AddNumberToObject(report, "restart_rate", pilot_run.losses);
    cJSON *bounds = cJSON_AddObjectToObject(report, "bounds");
    report_add_point(bounds, "min", pilot_run.low, system->space);
    report_add_point(bounds, "max", pilot_run.high, system->space);
    arena_free(&arena);
    return true;
}
