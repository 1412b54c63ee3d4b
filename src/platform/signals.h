/* Signals, for the program alone: the library leaves them to its caller. */
#pragma once

#include <stdbool.h>

/* A write past the limit on a file's size then fails like any other, in place of ending the
 * process. */
void signals_ignore_size_limit(void);
/* Likewise for a write to a closed pipe. */
void signals_ignore_closed_pipe(void);

/* Takes Ctrl-C and SIGTERM as a request to stop and save. A second one ends the program at once; so
 * does the first, a second later, if there is still nothing to save. */
void interrupt_catch(void);

/* From now on there is something to save. */
void interrupt_defer(void);

/* A signal that has waited this long ends the program all the same. At first it may wait for ever,
 * which 0 asks for again. */
void interrupt_limit_wait(int seconds);

/* A signal that has to wait will say so at once, so that the user does not send a second. */
void interrupt_explain(void);

bool interrupt_received(void);
/* Whether it was a request to terminate, and not Ctrl-C. */
bool interrupt_is_termination(void);

/* Until this time of clock_seconds, or until a signal is received on any thread. */
void interrupt_sleep_until(double end);

/* Ends the program with the status that shells give that signal. */
_Noreturn void interrupt_exit(void);
