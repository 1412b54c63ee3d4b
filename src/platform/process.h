/* Child processes. No shell is involved. */
#pragma once

#include "base/error.h"

#include <stdint.h>
#include <stdio.h>

/* As an argument, this names the file that the child writes. */
#define PROCESS_OUTPUT "/dev/fd/3"

/* Zero is no process. */
typedef struct {
    FILE *input; /* the child's standard input, if that is a pipe */
    const char *name;
    intptr_t id;
    /* Where a child cannot be given an open file, it writes another, which is copied when it ends.
     */
    FILE *output;
    char *stand_in;
} Process;

/* Looks for arguments[0] on the PATH, and borrows that name. What the child prints goes to standard
 * error. It does not get the interrupts of the terminal, so it ends only with its input. Returns 0,
 * or an errno. */
int process_start(Process *process, char *const *arguments, FILE *output);

/* Starts this program again, with a file for its standard input and another for all that it prints.
 * It may outlive this process. Returns 0, or an errno. */
int process_start_self(Process *process, char *const *arguments, FILE *input, FILE *log);

/* Whether process_finish would not have to wait. */
bool process_has_ended(const Process *process);

/* Closes the input and waits. Fails unless the child exits with status 0. */
bool process_finish(Process *process, Error *error);
/* Does nothing if there is no process. */
void process_kill(Process *process);
