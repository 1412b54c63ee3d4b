/* Reference escape times for a view, computed on the CPU. */
#pragma once

#include "gpu/canvas.h"

/* Returns the times, bottom row first, for the caller to free. The threads compute interleaved
 * rows. */
float *escapes_compute(const Easel *easel, int threads);
