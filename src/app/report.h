/* Printing a report, as JSON or as indented text. */
#pragma once

#include "io/report.h"

/* Prints to standard output, and frees the report. */
void report_print(cJSON *report, bool json);
