/* Where a film's frames go: numbered PNGs, a Y4M stream, or ffmpeg. */
#pragma once

#include "base/text.h"
#include "io/encoder.h"
#include "io/png_write.h"
#include "io/y4m.h"
#include "platform/output.h"

typedef enum { FILM_PNG, FILM_Y4M, FILM_ENCODED } FilmFormat;

typedef struct {
    FilmFormat kind;
    const char *path;   /* borrowed */
    Text before, after; /* a PNG's name, around its number */
    int digits;
    Output output; /* of a video */
    Encoder encoder;
    Y4mFormat video;
} FrameWriter;

/* Reads the kind from the path; errors are usage errors. Free the writer even on failure. */
bool frame_writer_name(FrameWriter *writer, const char *path, Error *error);

/* Starts a video; PNGs need no start. */
bool frame_writer_start(FrameWriter *writer, const VideoFormat *format, Error *error);

/* Whether this frame is already there: a whole PNG of this format, texts included. */
bool frame_writer_has(const FrameWriter *writer, int number, const PngFormat *format);

/* Opens a PNG's own file, so that a bad path is refused before the frame is drawn. This and
 * frame_writer_has may be called while another thread adds a frame. */
bool frame_writer_begin_frame(const FrameWriter *writer, int number, Output *file, Error *error);

/* `file` is from frame_writer_begin_frame. `rgba` has the bottom row first. A video takes 8 bits.
 */
bool frame_writer_add_frame(FrameWriter *writer, Output *file, const PngFormat *format,
                            const void *rgba, Error *error);

/* Whether a video that has been started goes to a pipe or a device, and not to a file. */
bool frame_writer_is_stream(const FrameWriter *writer);

/* Only these give a video its name. One that is cut short never replaces a file: it then goes to
 * NAME.partial-N.ENDING. `name` gets where it went. */
bool frame_writer_finish(FrameWriter *writer, Error *error);
bool frame_writer_cut_short(FrameWriter *writer, Text *name, Error *error);

void frame_writer_free(FrameWriter *writer);
