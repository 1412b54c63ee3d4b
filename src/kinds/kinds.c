#include "kinds/kinds.h"

#include "render/live/history.h"
#include "render/renderer.h"

#define MODEL_KINDS(ROW)                                                                           \
    ROW(affine_kind)                                                                               \
    ROW(formula_kind)                                                                              \
    ROW(complex_kind)                                                                              \
    ROW(lsystem_kind)

#define DECLARE(kind) extern const ModelKind kind;
MODEL_KINDS(DECLARE)

#define ADDRESS(kind) &(kind),
const ModelKind *const model_kinds[] = {MODEL_KINDS(ADDRESS) NULL};

void kinds_list_programs(ProgramList *list) {
    for (const ModelKind *const *kind = model_kinds; *kind; kind++)
        for (int i = 0; i < KIND_MAX_METHODS && (*kind)->methods[i]; i++)
            method_list_programs((*kind)->methods[i], list);
    program_list_add(list, history_programs);
}
