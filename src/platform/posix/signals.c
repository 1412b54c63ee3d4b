#include "platform/signals_system.h"

#include "platform/clock.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

/* Some programs, such as timeout, signal both a process and its group. That counts as once. */
enum { ECHO_MILLISECONDS = 100 };

static atomic_llong caught_at;

_Noreturn void interrupt_exit(void) {
    _exit(128 + interrupt_state.caught);
}

static void wait_explain(void) {
    int cause = errno;
    if (write(STDERR_FILENO, INTERRUPT_NOTE, sizeof INTERRUPT_NOTE - 1) < 0)
        errno = cause;
}

static void on_signal(int number) {
    long long now = (long long)(1e3 * clock_seconds()), never = 0;
    if (number == SIGALRM) {
        int limit = interrupt_state.wait_limit;
        if (interrupt_state.caught &&
            (!interrupt_state.deferred || (limit && now - caught_at >= 1000LL * limit)))
            interrupt_exit();
        if (interrupt_state.caught && limit)
            alarm(1);
    } else if (atomic_compare_exchange_strong(&caught_at, &never, now)) {
        interrupt_state.caught = number;
        alarm(1);
        if (interrupt_state.explains && interrupt_state.deferred)
            wait_explain();
    } else if (now - caught_at > ECHO_MILLISECONDS) {
        interrupt_exit();
    }
}

void interrupt_catch(void) {
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGALRM, &action, NULL);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

void signals_ignore_size_limit(void) {
    signal(SIGXFSZ, SIG_IGN);
}

void signals_ignore_closed_pipe(void) {
    signal(SIGPIPE, SIG_IGN);
}
