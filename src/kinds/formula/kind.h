/* Models in which some map is a formula. They are written with the statements of affine ones. */
#pragma once

#include "analysis/pilot_run.h"
#include "render/method.h"

extern const ModelKind formula_kind;

/* NULL for a model of another kind. */
static inline const FormulaSystem *model_formulas(const Model *model) {
    return model_data(model, &formula_kind);
}

static inline const PilotRun *scene_pilot_run(const Scene *scene) {
    return scene->data;
}

extern const Method formula_method, flame_method, histogram_method;
