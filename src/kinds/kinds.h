/* Every kind of model. */
#pragma once

#include "gpu/programs.h"
#include "model/kind.h"

/* NULL ends the table. A text with none of their statements is read as the first kind. */
extern const ModelKind *const model_kinds[];

/* Adds the programs of all their methods, and those that serve every method. */
void kinds_list_programs(ProgramList *list);
