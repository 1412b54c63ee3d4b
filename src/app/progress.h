/* A progress bar with the time left, on standard error if that is a terminal. */
#pragma once

#include <stdbool.h>

typedef struct {
    const char *label;
    double started, drawn;
    bool enabled, visible;
} Progress;

Progress progress_start(const char *label, bool quiet);
/* Short jobs show nothing. */
void progress_show(Progress *progress, double fraction);
void progress_end(Progress *progress);
