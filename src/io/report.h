/* Parts of reports, which are built as JSON. */
#pragma once

#include "base/vector.h"

#include <cJSON.h>

/* An array of the first `space` coordinates. */
void report_add_point(cJSON *report, const char *key, Vec3 point, int space);

void report_add_bounds(cJSON *report, Vec3 low, Vec3 high, int space);
