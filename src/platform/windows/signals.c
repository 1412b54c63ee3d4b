/* Ctrl-C stands for SIGINT. Ctrl-Break, and the closing of the console or the session, stand for
 * SIGTERM. */
#include "platform/signals_system.h"

#include "platform/windows/win32.h"

#include <signal.h>

/* Ending the process at once, as _exit does elsewhere, runs none of a driver's own code. */
_Noreturn void interrupt_exit(void) {
    for (;;)
        TerminateProcess(GetCurrentProcess(), (UINT)(128 + interrupt_state.caught));
}

/* Windows runs this on a thread of its own, which then keeps the time. If it returned, the closing
 * of a console would end the process before it had saved. */
static BOOL WINAPI on_event(DWORD event) {
    int none = 0;
    DWORD written;
    if (!atomic_compare_exchange_strong(&interrupt_state.caught, &none,
                                        event == CTRL_C_EVENT ? SIGINT : SIGTERM))
        interrupt_exit();
    if (interrupt_state.explains && interrupt_state.deferred)
        WriteFile(GetStdHandle(STD_ERROR_HANDLE), INTERRUPT_NOTE, sizeof INTERRUPT_NOTE - 1,
                  &written, NULL);
    for (int seconds = 1;; seconds++) {
        Sleep(1000);
        if (!interrupt_state.deferred ||
            (interrupt_state.wait_limit && seconds >= interrupt_state.wait_limit))
            interrupt_exit();
    }
}

void interrupt_catch(void) {
    SetConsoleCtrlHandler(on_event, TRUE);
}

/* Such writes fail like any other already. */
void signals_ignore_size_limit(void) {
}

void signals_ignore_closed_pipe(void) {
}
