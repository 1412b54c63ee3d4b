/* What output.c needs of each system. These set errno when they fail. */
#pragma once

#include "platform/output.h"

/* A device or a pipe in place; otherwise a new file beside the target, which it sets. */
FILE *output_open_file(Output *output, const char *path);

/* Writes one more, past the stream's buffer. */
bool output_takes_a_byte(Output *output);

/* Makes sure that the flushed bytes are on the disk, under a temporary name that will outlast the
 * stream. */
bool output_settle(Output *output);

/* Puts the closed file in the target's place, in one step. */
bool output_rename(Output *output);
