/* Whether a video that ffmpeg wrote is whole: version 5 exits with success even if the disk refused
 * its last writes. A file that does not begin as its kind does cannot be judged, and passes. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

bool mp4_is_cut_short(FILE *file, uint64_t size);
bool webm_is_cut_short(FILE *file, uint64_t size);
bool gif_is_cut_short(FILE *file, uint64_t size);
