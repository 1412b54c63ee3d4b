/* What `info` says of an affine model. */
#pragma once

#include "app/report.h"
#include "model/model.h"

bool info_add_ifs(cJSON *report, const Model *model, Error *error);
