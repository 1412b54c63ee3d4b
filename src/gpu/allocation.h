/* Which GPU a job should take, on a machine where several jobs share several GPUs.
 *
 * Schedulers such as Slurm name a job's GPUs in environment variables, which EGL ignores. Where
 * there is no scheduler, FROND_JOB_SLOT numbers the jobs, and they take turns over the GPUs. */
#pragma once

#include "base/error.h"

enum { ALLOCATION_MAX_GPUS = 32 };

typedef struct {
    int device; /* its number for context_open */
    long rank;  /* from context_device_rank */
    char vendor[64], renderer[128];
} UsableGpu;

/* Whether any of those variables is set. */
bool allocation_is_requested(void);

/* Returns the job's device, or -1 to leave the choice as it is. `gpus` are in the order of their
 * devices. A variable that cannot be understood gives a warning. */
int allocation_choose(const UsableGpu *gpus, int count, Error *warning);
