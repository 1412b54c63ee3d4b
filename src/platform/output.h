/* A file that appears whole or not at all. It is written beside its target, without a name where
 * the file system allows that, and renamed over the target on commit. */
#pragma once

#include "base/text.h"

#include <stdio.h>

/* Zero is a closed output. */
typedef struct {
    FILE *file;      /* failed writes need no check: commit reports them */
    char *name;      /* for messages */
    char *target;    /* the path with its links followed; NULL when writing in place */
    char *temporary; /* NULL while the file has no name */
} Output;

/* "-" is standard output. That, devices and pipes are written in place. A symbolic link is kept
 * and the file that it points to replaced; a replaced file keeps its permissions. */
bool output_open(Output *output, const char *path, Error *error);

/* Gives the output another target, in the same folder as the one that it has. */
void output_divert(Output *output, const char *path);

/* Closes the output either way; on failure the target is as it was. */
bool output_commit(Output *output, Error *error);

/* Does nothing to a closed output, so it may follow a commit or a failed open. */
void output_discard(Output *output);

/* Opens, writes and commits. */
bool output_write_whole(const char *path, const Text *bytes, Error *error);
