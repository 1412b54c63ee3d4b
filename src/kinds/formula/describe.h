/* What `info` says of a model with formula maps. */
#pragma once

#include "app/report.h"
#include "model/model.h"

/* Fails if the system diverges. */
bool info_add_formulas(cJSON *report, const Model *model, Error *error);
