/* Where the time goes, if FROND_PROFILE is set. Each pass then runs alone, so the whole is slower.
 */
#pragma once

#include "gpu/programs.h"

/* Processor time counts all threads, so it is the steadier figure for a software renderer. */
typedef struct {
    double elapsed, processor;
} Seconds;

typedef struct {
    const Program *program;
    Seconds seconds;
    int runs;
} ProfileRow;

typedef struct {
    bool wanted;
    Seconds opened, marked;
    Seconds host, compiling;
    ARRAY(ProfileRow) rows;
} Profile;

void profile_start(Profile *profile);

/* If a profile is wanted: waits for the device, and adds the time since the last call to `part`. */
void profile_charge(Profile *profile, Seconds *part);

void profile_charge_pass(Profile *profile, const Program *program);
/* If a profile is wanted: logs its table, and frees it. */
void profile_finish(Profile *profile);
