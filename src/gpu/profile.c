#include "gpu/profile.h"

#include "base/log.h"
#include "platform/clock.h"

#include <glad/gl.h>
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

void profile_charge_pass(Profile *profile, const Program *program) {
    if (!profile->wanted)
        return;
    int row = 0;
    while (row < profile->rows.count && profile->rows.items[row].program != program)
        row++;
    if (row == profile->rows.count)
        ARRAY_PUSH(profile->rows, (ProfileRow){program});
    profile_charge(profile, &profile->rows.items[row].seconds);
    profile->rows.items[row].runs++;
}

static void row_log(const char *name, Seconds seconds, int runs) {
    log_info(runs ? "%-32s %10.1f %12.1f %8d" : "%-32s %10.1f %12.1f", name, 1e3 * seconds.elapsed,
             1e3 * seconds.processor, runs);
}

void profile_finish(Profile *profile) {
    if (!profile->wanted)
        return;
    profile_charge(profile, &profile->host);
    log_info("%-32s %10s %12s %8s", "", "elapsed ms", "processor ms", "runs");
    log_info("%-43s %12.1f", "start-up", 1e3 * profile->opened.processor);
    row_log("compiling", profile->compiling, 0);
    row_log("host, transfers and files", profile->host, 0);
    for (int i = 0; i < profile->rows.count; i++) {
        const ProfileRow *row = &profile->rows.items[i];
        row_log(row->program->name, row->seconds, row->runs);
    }
    ARRAY_FREE(profile->rows);
}
