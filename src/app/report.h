/* Results that are built once as JSON, and printed either so or as indented text. */
#pragma once

#include "base/vector.h"

#include <cJSON.h>

/* An array of the first `space` coordinates. */
void report_add_point(cJSON *report, const char *key, Vec3 point, int space);

/* Prints to standard output, and frees the report. */
void report_print(cJSON *report, bool json);
