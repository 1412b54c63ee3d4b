/* L-systems as a kind of model. */
#pragma once

#include "model/kind.h"
#include "model/lsystem.h"

extern const ModelKind lsystem_kind;

/* NULL for a model of another kind. */
static inline const Lsystem *model_lsystem(const Model *model) {
    return model_data(model, &lsystem_kind);
}
