/* Models whose maps are all affine. */
#pragma once

#include "model/automata/compile.h"
#include "model/kind.h"
#include "model/table/map_rows.h"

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

/* Compiles a draft into the model. The result is an affine model, or a formula model if any map is
 * a formula. */
bool ifs_compile(Model *model, const Draft *draft, Error *error);
/* Likewise for the rows of a table, whose maps may follow one another in any order. */
bool ifs_compile_rows(Model *model, const MapRows *rows, bool quiet, Error *error);
