/* OpenEXR pictures, written row by row: linear RGBA in half floats, with ZIP compression. */
#pragma once

#include "base/error.h"

#include <stdio.h>

typedef struct ExrWriter ExrWriter;

/* The file must allow seeking, as its table of rows is filled in last. */
ExrWriter *exr_writer_start(FILE *file, int width, int height, Error *error);
/* Four floats a pixel, and the top row first. */
bool exr_writer_row(ExrWriter *writer, const float *rgba, Error *error);
bool exr_writer_finish(ExrWriter *writer, Error *error);
void exr_writer_free(ExrWriter *writer); /* takes NULL */
