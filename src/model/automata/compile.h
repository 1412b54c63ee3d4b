/* From a draft to the graph. Each word gets one path and each set one state, so that equal
 * languages give equal graphs however they are spelled. */
#pragma once

#include "model/model.h"
#include "model/reading/draft.h"

/* Fills the model's graph and prefix property. The draft's names must have been resolved. */
bool draft_compile(const Draft *draft, Model *model, Error *error);
