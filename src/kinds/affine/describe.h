/* What `frond info` says of an affine model. */
#pragma once

#include "io/report.h"
#include "model/kind.h"

bool affine_describe(const Model *model, const DescribeRequest *request, cJSON *report,
                     Error *error);
