#include "platform/signals.h"

#include "platform/clock.h"

void interrupt_sleep_until(double end) {
    static const double poll_seconds = 0.1;
    for (double now; !interrupt_received() && (now = clock_seconds()) < end;)
        clock_sleep_until(end < now + poll_seconds ? end : now + poll_seconds);
}
