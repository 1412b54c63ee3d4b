#include "gpu/profile.h"

#include "platform/clock.h"

#include <glad/gl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static Seconds seconds_now(void) {
    return (Seconds){clock_seconds(), clock_processor_seconds()};
}

void profile_start(Profile *profile) {
    const char *value = getenv("FROND_PROFILE");
    Seconds now = seconds_now();
    *profile = (Profile){value && *value && strcmp(value, "0") != 0, now, now};
}

void profile_charge(Profile *profile, Seconds *part) {
    if (!profile->wanted)
        return;
    glFinish();
    Seconds now = seconds_now();
    part->elapsed += now.elapsed - profile->marked.elapsed;
    part->processor += now.processor - profile->marked.processor;
    profile->marked = now;
}

static void row_print(const char *name, Seconds seconds, int runs) {
    fprintf(stderr, "%-32s %10.1f %12.1f", name, 1e3 * seconds.elapsed, 1e3 * seconds.processor);
    fprintf(stderr, runs ? " %8d\n" : "\n", runs);
}

void profile_print(Profile *profile) {
    if (!profile->wanted)
        return;
    profile_charge(profile, &profile->host);
    fprintf(stderr, "%-32s %10s %12s %8s\n", "", "elapsed ms", "processor ms", "runs");
    fprintf(stderr, "%-43s %12.1f\n", "start-up", 1e3 * profile->opened.processor);
    row_print("compiling", profile->compiling, 0);
    row_print("host, transfers and files", profile->host, 0);
    for (ProgramId id = 0; id < PROGRAM_COUNT; id++)
        if (profile->runs[id])
            row_print(program_name(id), profile->passes[id], profile->runs[id]);
}
