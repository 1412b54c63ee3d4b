/* Portable float maps of one channel: "Pf", little-endian, bottom row first. A failed write shows
 * in ferror, which output_commit checks. */
#pragma once

#include <stdio.h>

void pfm_write_header(FILE *file, int width, int height);

/* Writes `count` rows in the order given, so the lowest must come first. */
void pfm_write_rows(FILE *file, const float *values, int width, int count);
