#include "platform/signals.h"

#include "platform/clock.h"

#include <errno.h>
#include <signal.h>
#include <stdatomic.h>
#include <unistd.h>

/* Some programs, such as timeout, signal both a process and its group. That counts as once. */
enum { ECHO_MILLISECONDS = 100 };

/* Any of the driver's threads may take a signal. */
static atomic_int caught, deferred, explains, wait_limit;
static atomic_llong caught_at;

_Noreturn void interrupt_exit(void) {
    _exit(128 + caught);
}

static void wait_explain(void) {
    static const char note[] =
        "\nfrond: stopping after the work in hand; a second signal would lose it\n";
    int cause = errno;
    if (write(STDERR_FILENO, note, sizeof note - 1) < 0)
        errno = cause;
}

static void on_signal(int number) {
    long long now = (long long)(1e3 * clock_seconds()), never = 0;
    if (number == SIGALRM) {
        int limit = wait_limit;
        if (caught && (!deferred || (limit && now - caught_at >= 1000LL * limit)))
            interrupt_exit();
        if (caught && limit)
            alarm(1);
    } else if (atomic_compare_exchange_strong(&caught_at, &never, now)) {
        caught = number;
        alarm(1);
        if (explains && deferred)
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

void interrupt_defer(void) {
    deferred = 1;
}

void interrupt_limit_wait(int seconds) {
    wait_limit = seconds;
}

void interrupt_explain(void) {
    explains = 1;
}

bool interrupt_received(void) {
    return caught;
}

bool interrupt_is_termination(void) {
    return caught == SIGTERM;
}

void signals_ignore_size_limit(void) {
    signal(SIGXFSZ, SIG_IGN);
}

void signals_ignore_closed_pipe(void) {
    signal(SIGPIPE, SIG_IGN);
}
