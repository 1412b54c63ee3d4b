/* What signals.c shares with each system's handler, which may run on any thread. */
#pragma once

#include "platform/signals.h"

#include <stdatomic.h>

typedef struct {
    atomic_int caught; /* SIGINT, SIGTERM or 0 */
    atomic_int deferred, explains, wait_limit;
} InterruptState;

extern InterruptState interrupt_state;

#define INTERRUPT_NOTE "\nfrond: stopping after the work in hand; a second signal would lose it\n"
