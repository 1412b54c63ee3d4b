#include "platform/clock.h"

#include <math.h>
#include <time.h>

static double clock_read(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double clock_seconds(void) {
    return clock_read(CLOCK_MONOTONIC);
}

double clock_processor_seconds(void) {
    return clock_read(CLOCK_PROCESS_CPUTIME_ID);
}

void clock_sleep_until(double end) {
    struct timespec until = {(time_t)end, (long)(1e9 * (end - floor(end)))};
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, NULL);
}
