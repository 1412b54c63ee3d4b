/* A child process that is fed through a pipe and writes one file. No shell is involved. */
#pragma once

#include "base/error.h"

#include <stdio.h>

/* As an argument, this names the file that the child writes. */
#define PROCESS_OUTPUT "/dev/fd/3"

/* Zero is no process. */
typedef struct {
    FILE *input; /* the child's standard input */
    const char *name;
    long id;
} Process;

/* Looks for arguments[0] on the PATH, and borrows that name. What the child prints goes to standard
 * error. It does not get the interrupts of the terminal, so it ends only with its input. Returns 0,
 * or an errno. */
int process_start(Process *process, char *const *arguments, FILE *output);

/* Closes the input and waits. Fails unless the child exits with status 0. */
bool process_finish(Process *process, Error *error);
/* Does nothing if there is no process. */
void process_kill(Process *process);
