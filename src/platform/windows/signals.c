/* Ctrl-C stands for SIGINT. Ctrl-Break, and the closing of the console or the session, stand for
 * SIGTERM. */
#include "platform/signals.h"

#include "platform/windows/win32.h"

#include <signal.h>
#include <stdatomic.h>

static atomic_int caught, deferred, explains, wait_limit;

/* Ending the process at once, as _exit does elsewhere, runs none of a driver's own code. */
_Noreturn void interrupt_exit(void) {
    for (;;)
        TerminateProcess(GetCurrentProcess(), (UINT)(128 + caught));
}

/* Windows runs this on a thread of its own, which then keeps the time. If it returned, the closing
 * of a console would end the process before it had saved. */
static BOOL WINAPI on_event(DWORD event) {
    static const char note[] =
        "\nfrond: stopping after the work in hand; a second signal would lose it\n";
    int none = 0;
    DWORD written;
    if (!atomic_compare_exchange_strong(&caught, &none, event == CTRL_C_EVENT ? SIGINT : SIGTERM))
        interrupt_exit();
    if (explains && deferred)
        WriteFile(GetStdHandle(STD_ERROR_HANDLE), note, sizeof note - 1, &written, NULL);
    for (int seconds = 1;; seconds++) {
        Sleep(1000);
        if (!deferred || (wait_limit && seconds >= wait_limit))
            interrupt_exit();
    }
}

void interrupt_catch(void) {
    SetConsoleCtrlHandler(on_event, TRUE);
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

/* Such writes fail like any other already. */
void signals_ignore_size_limit(void) {
}

void signals_ignore_closed_pipe(void) {
}
