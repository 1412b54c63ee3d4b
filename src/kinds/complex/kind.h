/* Julia and Mandelbrot sets. */
#pragma once

#include "kinds/complex/quadratic.h"
#include "render/live/guide.h"
#include "render/method.h"

extern const ModelKind complex_kind;

/* NULL for a model of another kind. */
static inline const Quadratic *model_quadratic(const Model *model) {
    return model_data(model, &complex_kind);
}

extern const Statement complex_statements[];
extern const AutopilotGuide complex_guide;
extern const Method quadratic_method, inverse_method;
