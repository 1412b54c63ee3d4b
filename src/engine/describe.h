/* What `frond info` says of a model. */
#pragma once

#include "engine/input.h"
#include "io/report.h"

/* Returns the report, for cJSON_Delete, or NULL. Unless it is for `json`, it is laid out for
 * reading. */
cJSON *input_describe(const Input *input, bool json, Error *error);
