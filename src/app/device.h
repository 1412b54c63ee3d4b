/* The device that a command without a window draws on. */
#pragma once

#include "app/options.h"
#include "gpu/headless.h"

/* Opens the one that --device names, and tunes the process for it. */
bool device_open(Headless *headless, const Options *options, Error *error);
void device_close(Headless *headless);
