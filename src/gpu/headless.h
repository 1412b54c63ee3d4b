/* A device with a context of its own, and no window. */
#pragma once

#include "base/text.h"
#include "gpu/gpu.h"
#include "platform/context.h"

typedef struct {
    GlContext context;
    Gpu gpu;
    Error warning; /* why this may not be the device that was expected; usually empty */
} Headless;

/* `device` is a number from headless_list or part of a device's name. With NULL, a real GPU is
 * preferred to a software renderer, and one that a job scheduler allocated to any other. The
 * Headless must not move afterwards. */
bool headless_open(Headless *headless, const char *device, Error *error);
void headless_close(Headless *headless);

/* Appends a line for each device. No context may be open. */
void headless_list(Text *lines);
