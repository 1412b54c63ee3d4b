#include "gpu/headless.h"

#include "base/memory.h"
#include "gpu/allocation.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MIN_MODEL_NUMBER = 32 }; /* a larger number is part of a name, as in "3060" */

static bool headless_try(Headless *headless, int device, Error *error) {
    *headless = (Headless){0};
    if (!context_open(&headless->context, device, gpu_wants_debug(), error))
        return false;
    if (gpu_start(&headless->gpu, context_find_function, error))
        return true;
    context_close(&headless->context);
    return false;
}

/* The device that a job scheduler gave this process, or -1. */
static int allocated_device(Headless *scratch, int devices, Error *warning) {
    if (!allocation_is_requested() || devices < 2 || getenv("LIBGL_ALWAYS_SOFTWARE") ||
        getenv("DRI_PRIME"))
        return -1;
    UsableGpu gpus[ALLOCATION_MAX_GPUS];
    int count = 0;
    for (int device = 0; device < devices && count < ALLOCATION_MAX_GPUS; device++) {
        if (!headless_try(scratch, device, &(Error){0}))
            continue;
        UsableGpu *gpu = &gpus[count];
        *gpu = (UsableGpu){device, context_device_rank(&scratch->context)};
        snprintf(gpu->vendor, sizeof gpu->vendor, "%s", scratch->gpu.vendor);
        snprintf(gpu->renderer, sizeof gpu->renderer, "%s", scratch->gpu.renderer);
        count += !scratch->gpu.software;
        headless_close(scratch);
    }
    return allocation_choose(gpus, count, warning);
}

/* The software renderer is the last device. Mesa also puts it in place of a GPU whose driver fails
 * to load, so an earlier device that turns out to be software is a failure too. */
static bool default_open(Headless *headless, int devices, Error *error) {
    Error warning = {0}, failure = {0};
    int allocated = allocated_device(headless, devices, &warning), substitute = -1;
    bool software_wanted = getenv("LIBGL_ALWAYS_SOFTWARE"), opened = false;
    if (allocated >= 0 && !headless_try(headless, allocated, error))
        return false;
    opened = allocated >= 0;
    for (int device = 0; device < devices && !opened; device++) {
        Error reason;
        opened = headless_try(headless, device, &reason);
        if (opened && headless->gpu.software && device < devices - 1 && !software_wanted) {
            headless_close(headless);
            substitute = device;
            opened = error_set(&reason, "its own driver did not load");
        }
        if (!opened && device == 0)
            failure = reason;
    }
    if (!opened && (substitute < 0 || !headless_try(headless, substitute, error))) {
        *error = failure;
        return false;
    }
    if (*failure.message && headless->gpu.software && !software_wanted)
        error_format(&warning, "the GPU did not open, so the processor draws instead, with %s: %s",
                     headless->gpu.renderer, failure.message);
    headless->warning = warning;
    return true;
}

bool headless_open(Headless *headless, const char *device, Error *error) {
    int count = context_device_count();
    if (!count)
        return error_set(error, "no OpenGL device was found; %s", CONTEXT_ADVICE);
    if (!device)
        return default_open(headless, count, error);
    char *end;
    long number = strtol(device, &end, 10);
    if (end != device && !*end && number >= 0 && number < count)
        return headless_try(headless, (int)number, error);
    for (int i = 0; i < count && (*end || number >= MIN_MODEL_NUMBER); i++) {
        if (!headless_try(headless, i, &(Error){0}))
            continue;
        if (string_contains_folded(headless->gpu.renderer, device))
            return true;
        headless_close(headless);
    }
    return error_set(error, "there is no usable device '%s'; `frond doctor` lists them", device);
}

void headless_close(Headless *headless) {
    gpu_stop(&headless->gpu);
    context_close(&headless->context);
}

void headless_list(Text *lines) {
    int count = context_device_count();
    for (int i = 0; i < count; i++) {
        Headless headless;
        Error error;
        bool usable = headless_try(&headless, i, &error);
        text_printf(lines, "  %d  %s\n", i, usable ? headless.gpu.renderer : error.message);
        if (usable)
            headless_close(&headless);
    }
}
