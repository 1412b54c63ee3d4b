#include "gpu/headless.h"

#include "base/memory.h"
#include "base/vector.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MIN_MODEL_NUMBER = 32 }; /* a larger number is part of a name, as in "3060" */
enum { MAX_GPUS = 32, UNKNOWN_RANK = 1 << 24 };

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

/* The jobs that share a machine are told their GPUs in variables that EGL ignores. Each holds
 * numbers between commas. Slurm may set all of them, whatever the make of the GPUs. */
static const struct {
    const char *name, *vendor;
} allocation_variables[] = {{"CUDA_VISIBLE_DEVICES", "NVIDIA"},
                            {"ROCR_VISIBLE_DEVICES", "AMD"},
                            {"GPU_DEVICE_ORDINAL", "AMD"},
                            {"ZE_AFFINITY_MASK", "Intel"}};

typedef struct {
    int device;
    long rank; /* its place in the order in which those variables count */
    char vendor[64], renderer[128];
} UsableGpu;

/* CUDA's number for the device, or else the number of its DRM node. One with neither comes last. */
static long device_rank(const Headless *headless, int device) {
    PFNEGLQUERYDISPLAYATTRIBEXTPROC display_query =
        (PFNEGLQUERYDISPLAYATTRIBEXTPROC)context_find_function("eglQueryDisplayAttribEXT");
    PFNEGLQUERYDEVICEATTRIBEXTPROC number_query =
        (PFNEGLQUERYDEVICEATTRIBEXTPROC)context_find_function("eglQueryDeviceAttribEXT");
    PFNEGLQUERYDEVICESTRINGEXTPROC string_query =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)context_find_function("eglQueryDeviceStringEXT");
    union {
        EGLAttrib attribute;
        EGLDeviceEXT device;
    } handle;
    if (!display_query || !number_query || !string_query ||
        !display_query(headless->context.display, EGL_DEVICE_EXT, &handle.attribute))
        return UNKNOWN_RANK + device;
    const char *extensions = string_query(handle.device, EGL_EXTENSIONS);
    EGLAttrib number;
    if (extensions && strstr(extensions, "EGL_NV_device_cuda"))
        return number_query(handle.device, EGL_CUDA_DEVICE_NV, &number) ? number
                                                                        : UNKNOWN_RANK + device;
    const char *node = string_query(handle.device, EGL_DRM_RENDER_NODE_FILE_EXT);
    return node ? strtol(node + strcspn(node, "0123456789"), NULL, 10) : UNKNOWN_RANK + device;
}

/* Lists the real GPUs that open, by rank. */
static int usable_gpus_list(Headless *scratch, int devices, UsableGpu gpus[MAX_GPUS]) {
    int count = 0;
    for (int device = 0; device < devices && count < MAX_GPUS; device++) {
        if (!headless_try(scratch, device, &(Error){0}))
            continue;
        if (!scratch->gpu.software) {
            UsableGpu gpu = {device, device_rank(scratch, device)};
            snprintf(gpu.vendor, sizeof gpu.vendor, "%s", scratch->gpu.vendor);
            snprintf(gpu.renderer, sizeof gpu.renderer, "%s", scratch->gpu.renderer);
            int at = count++;
            for (; at > 0 && gpus[at - 1].rank > gpu.rank; at--)
                gpus[at] = gpus[at - 1];
            gpus[at] = gpu;
        }
        headless_close(scratch);
    }
    return count;
}

/* Keeps those of a vendor's GPUs that the list names, and returns how many; with 0, none changed.
 * If the job can see no more GPUs than it was given, the others are hidden, and all are its own. */
static int allocation_apply(const char *list, const char *vendor, UsableGpu *gpus, int count) {
    UsableGpu seen[MAX_GPUS];
    int seen_count = 0, given = 1, kept = 0;
    for (int i = 0; i < count; i++) {
        bool hidden = seen_count && seen[0].rank < UNKNOWN_RANK && gpus[i].rank >= UNKNOWN_RANK;
        if (name_contains(gpus[i].vendor, vendor) && !hidden)
            seen[seen_count++] = gpus[i];
    }
    for (const char *at = list; *at; at++)
        given += *at == ',';
    if (seen_count <= given) {
        memcpy(gpus, seen, (size_t)seen_count * sizeof *gpus);
        return seen_count;
    }
    for (const char *at = list; kept < given; at += strcspn(at, ",") + 1) {
        char *end;
        long number = strtol(at, &end, 10);
        if (end == at || number < 0 || number >= seen_count)
            break;
        gpus[kept++] = seen[number];
    }
    return kept;
}

static const char *variable_read(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

/* The device that a job scheduler gave this process, or -1. FROND_JOB_SLOT numbers the jobs of one
 * machine, which then take turns over the GPUs of one model, since shards must come from one. */
static int allotted_device(Headless *scratch, int devices, Error *warning) {
    const char *slot = variable_read("FROND_JOB_SLOT");
    bool scheduled = slot;
    for (int i = 0; i < COUNT_OF(allocation_variables); i++)
        scheduled = scheduled || variable_read(allocation_variables[i].name);
    if (!scheduled || devices < 2 || getenv("LIBGL_ALWAYS_SOFTWARE") || getenv("DRI_PRIME"))
        return -1;
    UsableGpu gpus[MAX_GPUS];
    int count = usable_gpus_list(scratch, devices, gpus), kept = 0, alike = 0;
    for (int i = 0; i < COUNT_OF(allocation_variables) && !kept; i++) {
        const char *list = variable_read(allocation_variables[i].name);
        kept = list ? allocation_apply(list, allocation_variables[i].vendor, gpus, count) : 0;
    }
    /* CUDA's variable is also the one that Slurm sets for GPUs of any make. */
    const char *list = variable_read(allocation_variables[0].name);
    if (!kept && list && count > 1) {
        kept = allocation_apply(list, "", gpus, count);
        if (!kept)
            error_format(warning, "cannot tell which GPU %s=%s means; --device chooses one",
                         allocation_variables[0].name, list);
    }
    if (count == 0 || (!kept && !slot))
        return -1;
    UsableGpu first = gpus[0];
    for (int i = 1; !kept && i < count; i++) /* the default, where no variable says otherwise */
        first = gpus[i].device < first.device ? gpus[i] : first;
    for (int i = 0; i < (kept ? kept : count); i++)
        if (strcmp(gpus[i].renderer, first.renderer) == 0)
            gpus[alike++] = gpus[i];
    unsigned long turn = slot ? strtoul(slot, NULL, 10) : 0;
    return gpus[turn % (unsigned long)int_max(alike, 1)].device;
}

/* The software renderer is the last device. Mesa also puts it in place of a GPU whose driver fails
 * to load, so an earlier device that turns out to be software is a failure too. */
static bool default_open(Headless *headless, int devices, Error *error) {
    Error warning = {0}, failure = {0};
    int allotted = allotted_device(headless, devices, &warning), substitute = -1;
    bool software_wanted = getenv("LIBGL_ALWAYS_SOFTWARE"), opened = false;
    if (allotted >= 0 && !headless_try(headless, allotted, error))
        return false;
    opened = allotted >= 0;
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
        return error_set(error, "no OpenGL device was found; install your GPU's driver, or Mesa "
                                "(libegl-mesa0 and libgl1-mesa-dri) to render on the processor");
    if (!device)
        return default_open(headless, count, error);
    char *end;
    long number = strtol(device, &end, 10);
    if (end != device && !*end && number >= 0 && number < count)
        return headless_try(headless, (int)number, error);
    for (int i = 0; i < count && (*end || number >= MIN_MODEL_NUMBER); i++) {
        if (!headless_try(headless, i, &(Error){0}))
            continue;
        if (name_contains(headless->gpu.renderer, device))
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
