/* An ffmpeg process that turns Y4M into MP4. It is found on the PATH and started with no shell,
 * and it must have libx264. */
#pragma once

#include "platform/process.h"

/* Zero is a closed encoder. */
typedef struct {
    Process ffmpeg; /* its input takes Y4M with even sides; ignore SIGPIPE while writing */
    FILE *target;
} Encoder;

/* The film goes to `target`, a file open for reading too, so ffmpeg never sees a name that the user
 * chose. */
bool encoder_start(Encoder *encoder, FILE *target, bool bt709, Error *error);

/* Waits for the film. Fails unless ffmpeg took all its input, succeeded and wrote all of it. Closes
 * the encoder either way. */
bool encoder_finish(Encoder *encoder, Error *error);

/* Ends the process. Does nothing to a closed encoder. */
void encoder_abandon(Encoder *encoder);
