/* The device that a command without a window draws on. */
#pragma once

#include "app/options.h"
#include "gpu/headless.h"

/* Opens the one that --device names, and tunes the process for it. */
bool device_open(Headless *headless, const Options *options, Error *error);
void device_close(Headless *headless);

/* One that is opened when it is first needed, so that bad input is refused without it. */
typedef struct {
    const Options *options;
    Headless headless;
    bool open;
} LazyDevice;

/* Takes a LazyDevice, as a StillHost's `device`. */
Gpu *lazy_device_get(void *device, Error *error);
void lazy_device_close(LazyDevice *device);
