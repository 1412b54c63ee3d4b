/* A shape given as pixels, and its encoding as one line of text. */
#pragma once

#include "base/memory.h"
#include "base/text.h"

#include <stdint.h>

enum { MASK_MAX_SIDE = 1024 };

typedef struct {
    int width, height;
    uint8_t *cover; /* 0 outside the shape, 255 inside; bottom row first */
} Mask;

/* Appends "mask WxH " and the pixels as runs: a letter from a (outside) to p (inside), then the
 * run's length if that is above 1. */
void mask_format(const Mask *mask, Text *text);

/* Whether the text is meant as such an encoding. */
bool mask_is_text(const char *text);

/* The pixels live in the arena. With no arena, the text is only checked. */
bool mask_parse(Mask *mask, Arena *arena, const char *text, Error *error);
