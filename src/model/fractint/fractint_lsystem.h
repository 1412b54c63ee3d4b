/* Fractint's .l entries. */
#pragma once

#include "model/fractint/container.h"
#include "model/lsystem.h"

/* The system is put in the arena. */
bool fractint_lsystem_read(Lsystem *system, const Source *source, const FractintEntry *entry,
                           Arena *arena, bool quiet, Error *error);

/* Appends a system that was read so, as an `lsystem` block. */
void fractint_lsystem_write(const Lsystem *system, Text *text);
