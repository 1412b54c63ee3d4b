/* Reads back the model and options that png_write stores in a picture. */
#pragma once

#include "base/text.h"

/* Whether the bytes begin with PNG's signature. */
bool png_is(const char *bytes, size_t length);

/* Drops, in place, the chunks that say nothing about the pixels, and one that is cut short. Returns
 * the new length. libpng would allocate whatever they claim or inflate to. */
size_t png_strip(char *bytes, size_t length);

/* Appends the model and the options, undecoded and each at most SOURCE_MAX_BYTES; the options may
 * be absent. No pixel is decoded, and in Frond's own pictures nothing past the start of the pixels
 * is read, so the head of a large file is enough. The caller frees both texts, even on failure. */
bool png_read_stored_options(const char *bytes, size_t length, Text *model, Text *options,
                             Error *error);
