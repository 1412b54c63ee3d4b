/* The parts of `info` and `compare` that tell how L-systems grow. */
#pragma once

#include "model/lsystem.h"

#include <cJSON.h>

/* Adds the lengths, the recurrence, the matrix and the reduced system to the report's `growth`.
 * Unless it is for `json`, they are laid out for reading. */
void report_add_growth(cJSON *growth, const Lsystem *system, bool json);

/* Adds whether the two have the same growth function. */
void report_add_growth_comparison(cJSON *report, const Lsystem *first, const Lsystem *second);
