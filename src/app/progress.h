/* A progress bar with the time left, on standard error if that is a terminal. With --progress
 * it is lines such as "progress rendering 0.250" instead. */
#pragma once

#include "app/options.h"

typedef struct {
    const char *label;
    double started, drawn;
    bool enabled, visible, in_lines;
} Progress;

Progress progress_start(const char *label, const Options *options);
/* Short jobs show nothing. */
void progress_show(Progress *progress, double fraction);
void progress_end(Progress *progress);

/* Such as "0:12:30 left". The fraction is above 0. */
NumberText progress_time_left(double elapsed, double fraction);
