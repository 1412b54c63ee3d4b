#include "gpu/allocation.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static const char SLOT_VARIABLE[] = "FROND_JOB_SLOT";

/* Each holds numbers between commas, which count the GPUs of one vendor. Slurm may set all of them,
 * and it sets CUDA's whatever the make of the GPUs. */
static const struct {
    const char *name, *vendor;
} variables[] = {{"CUDA_VISIBLE_DEVICES", "NVIDIA"},
                 {"ROCR_VISIBLE_DEVICES", "AMD"},
                 {"GPU_DEVICE_ORDINAL", "AMD"},
                 {"ZE_AFFINITY_MASK", "Intel"},
                 {"CUDA_VISIBLE_DEVICES", ""}};

typedef struct {
    const UsableGpu *items[ALLOCATION_MAX_GPUS];
    int count;
} GpuList;

static const char *variable_read(const char *name) {
    const char *value = getenv(name);
    return value && *value ? value : NULL;
}

bool allocation_is_requested(void) {
    for (int i = 0; i < COUNT_OF(variables); i++)
        if (variable_read(variables[i].name))
            return true;
    return variable_read(SLOT_VARIABLE);
}

/* By rank. CUDA gives no number to a GPU that it hides from the job, so where some have a rank, the
 * others are left out. */
static GpuList vendor_gpus(const UsableGpu *gpus, int count, const char *vendor) {
    GpuList list = {0};
    for (int ranked = 1; ranked >= 0 && !list.count; ranked--) {
        for (const UsableGpu *gpu = gpus; gpu < gpus + count; gpu++) {
            if (!string_contains_folded(gpu->vendor, vendor) || (gpu->rank >= 0) != ranked)
                continue;
            int at = list.count++;
            for (; at > 0 && list.items[at - 1]->rank > gpu->rank; at--)
                list.items[at] = list.items[at - 1];
            list.items[at] = gpu;
        }
    }
    return list;
}

/* If the job can see no more GPUs than it was given, the others are hidden, and all are its own. */
static GpuList listed_gpus(const GpuList *seen, const char *numbers) {
    int given = 1;
    for (const char *at = numbers; *at; at++)
        given += *at == ',';
    if (seen->count <= given)
        return *seen;
    GpuList list = {0};
    for (const char *at = numbers; list.count < given; at += strcspn(at, ",") + 1) {
        char *end;
        long number = strtol(at, &end, 10);
        if (end == at || number < 0 || number >= seen->count)
            break;
        list.items[list.count++] = seen->items[number];
    }
    return list;
}

int allocation_choose(const UsableGpu *gpus, int count, Error *warning) {
    GpuList own = {0};
    for (int i = 0; i < COUNT_OF(variables) && !own.count; i++) {
        const char *numbers = variable_read(variables[i].name);
        GpuList seen = vendor_gpus(gpus, count, variables[i].vendor);
        if (!numbers || !seen.count)
            continue;
        own = listed_gpus(&seen, numbers);
        if (!own.count) {
            error_format(warning, "cannot tell which GPU %s=%s means; --device chooses one",
                         variables[i].name, numbers);
            return -1;
        }
    }
    const char *slot = variable_read(SLOT_VARIABLE);
    if (!own.count && slot)
        for (; own.count < count; own.count++)
            own.items[own.count] = &gpus[own.count];
    /* The shards of a picture must come from one model of GPU. */
    GpuList alike = {0};
    for (int i = 0; i < own.count; i++)
        if (strcmp(own.items[i]->renderer, own.items[0]->renderer) == 0)
            alike.items[alike.count++] = own.items[i];
    unsigned long turn = slot ? strtoul(slot, NULL, 10) : 0;
    return alike.count ? alike.items[turn % (unsigned long)alike.count]->device : -1;
}
