/* Writes YUV4MPEG2 video: 8 bits, 4:2:0, limited range. Failed writes show in ferror. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

typedef struct {
    int width, height; /* of the pictures that are given */
    bool even;         /* repeat the last column or row of an odd side */
} Y4mFormat;

/* The format cannot name its colour matrix, so this is what players assume: BT.709 for high
 * definition, and otherwise BT.601. */
bool y4m_is_bt709(const Y4mFormat *format);

void y4m_write_header(FILE *file, const Y4mFormat *format, double fps);

/* `rgba` is sRGB with straight alpha, bottom row first. It is laid over black. */
void y4m_write_frame(FILE *file, const Y4mFormat *format, const uint8_t *rgba);
