#include "gpu/headless.h"

#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

static bool name_contains(const char *name, const char *part) {
    for (; *name; name++)
        if (strncasecmp(name, part, strlen(part)) == 0)
            return true;
    return false;
}

bool headless_open(Headless *headless, const char *device, Error *error) {
    int count = context_device_count();
    if (!count)
        return error_set(error, "no OpenGL device was found; install your GPU's driver, or Mesa "
                                "(libegl-mesa0 and libgl1-mesa-dri) to render on the processor");
    char *end = NULL;
    long number = device ? strtol(device, &end, 10) : -1;
    if (device && end != device && !*end && number >= 0 && number < count)
        return headless_try(headless, (int)number, error);
    bool by_name = device && (*end || number >= MIN_MODEL_NUMBER);
    for (int i = 0; i < count && (!device || by_name); i++) {
        Error later; /* the first device's failure is the one to report */
        if (!headless_try(headless, i, i ? &later : error))
            continue;
        if (!device || name_contains(headless->gpu.renderer, device))
            return true;
        headless_close(headless);
    }
    if (device)
        error_format(error, "there is no usable device '%s'; `frond doctor` lists them", device);
    return false;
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
