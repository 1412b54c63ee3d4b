/* What the benchmarks of live frames share. */
#pragma once

#include "base/memory.h"
#include "base/order_statistic.h"
#include "base/vector.h"

#include <time.h>

typedef ARRAY(double) Readings;

/* This thread's processor time, which a busy machine disturbs less than the clock's. */
static inline double thread_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The least reading that this part of them does not exceed, or 0 if there is none. It reorders the
 * readings. */
static inline double readings_quantile(Readings *readings, double part) {
    if (!readings->count)
        return 0;
    return order_statistic(readings->items, readings->count,
                           int_max((int)ceil(part * readings->count) - 1, 0));
}
