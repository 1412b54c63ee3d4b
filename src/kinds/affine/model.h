/* Models whose maps are all affine. */
#pragma once

#include "model/automata/compile.h"
#include "model/kind.h"

extern const ModelKind affine_kind;

typedef struct {
    Graph graph;
    PrefixProperty prefix;
} AffineModel;

/* These are NULL for a model of another kind. */
static inline const AffineModel *model_affine(const Model *model) {
    return model_data(model, &affine_kind);
}

static inline const Graph *model_graph(const Model *model) {
    return model_affine(model) ? model->words : NULL;
}

/* Makes the model that of a draft: an affine one, or if some map is a formula, one of that kind. */
bool ifs_compile(Model *model, const Draft *draft, Error *error);
