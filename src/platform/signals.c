#include "platform/signals_system.h"

#include "platform/clock.h"

#include <signal.h>

InterruptState interrupt_state;

void interrupt_defer(void) {
    interrupt_state.deferred = 1;
}

void interrupt_limit_wait(int seconds) {
    interrupt_state.wait_limit = seconds;
}

void interrupt_explain(void) {
    interrupt_state.explains = 1;
}

bool interrupt_received(void) {
    return interrupt_state.caught;
}

bool interrupt_is_termination(void) {
    return interrupt_state.caught == SIGTERM;
}

void interrupt_sleep_until(double end) {
    static const double poll_seconds = 0.1;
    for (double now; !interrupt_received() && (now = clock_seconds()) < end;)
        clock_sleep_until(end < now + poll_seconds ? end : now + poll_seconds);
}
