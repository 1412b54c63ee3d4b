/* Writes sRGB PNGs a few rows at a time, top row first. Equal input gives equal bytes. */
#pragma once

#include "base/error.h"

#include <stdio.h>

/* The keywords of the text chunks that hold a picture's model, its options and a film frame's
 * timing. */
#define PNG_KEY_MODEL "frond:model"
#define PNG_KEY_OPTIONS "frond:options"
#define PNG_KEY_FRAME "frond:frame"

typedef struct {
    int width, height;
    int bits; /* 8 or 16 a channel */
    bool alpha;
    const char *model, *options, *frame; /* UTF-8; NULL leaves one out */
} PngFormat;

typedef struct PngWriter PngWriter;

/* The file stays the caller's; the format and its texts need not outlive the call. */
PngWriter *png_writer_start(FILE *file, const PngFormat *format, Error *error);

/* `rgba` holds `count` whole rows, always of four channels, in uint8_t or native uint16_t. Alpha
 * is straight, and dropped if the format has none. */
bool png_writer_rows(PngWriter *writer, const void *rgba, int count, Error *error);

/* Fails unless every row has been written. Does not free the writer. */
bool png_writer_finish(PngWriter *writer, Error *error);

/* Accepts NULL. */
void png_writer_free(PngWriter *writer);

/* Whether the file begins as a writer of this format would begin it, and has a PNG's ending. */
bool png_is_written(FILE *file, const PngFormat *format);
