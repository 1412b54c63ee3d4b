/* An ffmpeg process that turns frames into a compressed video. It is found on the PATH and started
 * with no shell. */
#pragma once

#include "io/y4m.h"
#include "platform/process.h"

typedef struct VideoCodec VideoCodec;

/* The one that this path's ending names, or NULL. */
const VideoCodec *video_codec_find(const char *path);

/* Zero is a closed encoder. */
typedef struct {
    const VideoCodec *codec;
    Y4mFormat video;
    Process ffmpeg;
    FILE *target;
} Encoder;

typedef struct {
    int width, height;
    double fps;
} VideoFormat;

/* The film goes to `target`, a file open for reading too, so ffmpeg never sees a name that the user
 * chose. */
bool encoder_start(Encoder *encoder, const VideoCodec *codec, const VideoFormat *format,
                   FILE *target, Error *error);

/* `rgba` is as for y4m_write_frame. Ignore SIGPIPE meanwhile. After a failure, encoder_finish says
 * why. */
bool encoder_add_frame(Encoder *encoder, const uint8_t *rgba);

/* Waits for the film. Fails unless ffmpeg took all its input, succeeded and wrote all of it. Closes
 * the encoder either way. */
bool encoder_finish(Encoder *encoder, Error *error);

/* Ends the process. Does nothing to a closed encoder. */
void encoder_abandon(Encoder *encoder);
