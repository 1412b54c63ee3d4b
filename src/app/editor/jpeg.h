/* Decodes the JPEG pictures that are built into the program. No file of a user's comes here. */
#pragma once

#include "base/embedded.h"

typedef struct {
    unsigned char *pixels; /* RGBA, bottom row first, for free(); NULL if it did not decode */
    int width, height;
} JpegPicture;

JpegPicture jpeg_decode(const Embedded *file);
